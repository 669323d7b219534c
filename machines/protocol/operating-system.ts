import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { Medium, Messages, Plain } from "./message.ts";

/** `length` bits of a film from bit `offset`, which complete `blocks` blocks from `firstBlock`. */
export interface Span {
  firstBlock: number;
  blocks: number;
  offset: number;
  length: number;
  deadline: Nanos;
}

export type FileUse = "play" | "record" | "copyToDisk" | "copyToTape";

export type ToOperatingSystem = Messages<{
  OS_CRTSTR: Plain;
  OS_DLTSTR: Plain;
  OS_FILOPN: { film: Film; use: FileUse };
  OS_FILCLS: Plain;
  OS_FILDEL: { name: string };
  OS_GETDAT: Span & { medium: Medium };
  OS_PUTDAT: { medium: Medium; firstBlock: number; sizes: readonly number[]; bits: number; deadline: Nanos };
  OS_GETINF: { name: string };
  OS_PUTINF: Plain;
}>;

export type OperatingSystemToDirectory = Messages<{
  OSRET_FILOPN: Plain;
  OSRET_FILCLS: Plain;
  OSRET_GETINF: { film: Film | undefined };
  /** The film as it was really written, unless not one block was. */
  OSRET_PUTINF: { film: Film | undefined };
}>;

export type OperatingSystemToDevice = Messages<{
  OSRET_GETDAT: { medium: Medium; firstBlock: number; sizes: readonly number[]; bits: number; failed?: boolean };
  OSRET_PUTDAT: { medium: Medium; blocks: number; length: number; failed?: boolean };
}>;
