import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { Failure, Medium, Messages, Mode, Plain } from "./message.ts";

/** What a stream asks of the network, where it does not take the network's defaults. */
export interface ServiceQuality {
  readonly deadline?: Nanos;
  readonly missRate?: number;
  /** The switch or router at which its client is. */
  readonly site?: string;
}

export type ToAdmission = Messages<{
  CLTAC_ALLRES: { film: Film; mode: Mode; quality?: ServiceQuality };
  CLTAC_FRERES: Plain;
  DIRAC_ALLRES: { film: Film; to: Medium };
  DIRAC_FRERES: Plain;
  /** The volume that holds the films has lost a drive, or is whole again. */
  VOLAC_HEALTH: { degraded: boolean };
}>;

export type AdmissionToClientManager = Messages<{
  ACCLT_ALLRES: { fifoBits: number; mode: Mode };
  ACCLT_CFMERR: Failure;
}>;

export type AdmissionToDirectory = Messages<{ ACDIR_ALLRES: Plain; ACDIR_CFMERR: Failure }>;
