import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { Messages, Plain } from "./message.ts";
import type { Span } from "./operating-system.ts";

export type DirectoryToDevice = Messages<{
  DIRDEV_CRTSTR: Plain;
  DIRDEV_DLTSTR: Plain;
  DIRDEV_RESSTR: Plain;
  DIRDEV_GETDAT: Span;
  DIRDEV_PUTDAT: { firstBlock: number; blocks: number; deadline: Nanos };
  DIRDEV_DSCARC: { film: Film };
  DIRDEV_ARCDSC: { film: Film };
}>;

export type DeviceToDirectory = Messages<{
  /** Every request made before DIRDEV_RESSTR has been served. */
  DEVDIR_RESSTR: Plain;
  DEVDIR_CPYPRG: { blocksCopied: number };
  DEVDIR_CPYEND: { failed: boolean };
  DEVDIR_IOFAIL: Plain;
}>;
