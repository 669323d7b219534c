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

/** As in the paper's appendix: 1 is true and 0 is false. Traces show it, and no machine reads it. */
export interface Confirmation {
  Confirm_OK: 0 | 1;
}

export type FileUse = "play" | "record" | "copyToDisk" | "copyToTape";

export type ToOperatingSystem = Messages<{
  OS_CRTSTR: Plain;
  OS_DLTSTR: Plain;
  OS_FILOPN: { File_name: string; film: Film; use: FileUse };
  OS_FILCLS: { File_name: string };
  OS_FILDEL: { name: string };
  OS_GETDAT: Span & { medium: Medium };
  OS_PUTDAT: { medium: Medium; firstBlock: number; sizes: readonly number[]; bits: number; deadline: Nanos };
  OS_GETINF: { name: string };
  OS_PUTINF: { File_info: Film };
}>;

export type OperatingSystemToDirectory = Messages<{
  OSRET_FILOPN: Confirmation;
  OSRET_FILCLS: Confirmation;
  OSRET_GETINF: { File_name: string; film: Film | undefined };
  /** The film as it was really written, unless not one block was. */
  OSRET_PUTINF: Confirmation & { film: Film | undefined };
}>;

export type OperatingSystemToDevice = Messages<{
  OSRET_GETDAT: { medium: Medium; firstBlock: number; sizes: readonly number[]; bits: number; failed?: boolean };
  OSRET_PUTDAT: Confirmation & { medium: Medium; blocks: number; length: number; failed?: boolean };
}>;
