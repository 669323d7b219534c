import type { Nanos } from "../../core/units.ts";
import { TAPE } from "../../protocol/addresses.ts";
import type { Address, Messages, Plain } from "../../protocol/message.ts";
import type { Access, ToTape } from "../../protocol/storage.ts";

/** Cartridges are numbered from 0, in the order in which they were filled. */
export type Cartridge = number;

export type ToLibrary =
  | ToTape
  | Messages<{
      /** The drive stands at the copy's film. */
      DRVTAP_LOCATE: { drive: Address<ToTapeDrive> };
      DRVTAP_ACCESS: Plain;
    }>;

export type ToDriveQueue = Messages<{
  TAPQUE_CLAIMD: { cartridge: Cartridge };
  TAPQUE_RELEAS: Plain;
  /** The cartridge that the drive held before is back on its shelf. */
  DRVQUE_SHELVE: Plain;
}>;

export type ToTapeDrive = Messages<{
  QUEDRV_MOUNTC: { cartridge: Cartridge; requestedAt: Nanos };
  TAPDRV_ACCESS: { access: Access; pace: Nanos };
  QUEDRV_RELEAS: Plain;
  ROBDRV_EXCHNG: Plain;
}>;

export type ToRobot = Messages<{ DRVROB_EXCHNG: { drive: Address<ToTapeDrive> } }>;

export const LIBRARY: Address<ToLibrary> = `${TAPE}`;
export const DRIVE_QUEUE: Address<ToDriveQueue> = `${TAPE}.queue`;
export const ROBOT: Address<ToRobot> = `${TAPE}.robot`;
export const tapeDriveAt = (index: number): Address<ToTapeDrive> => `${TAPE}.drive[${index}]`;
