import type { Film } from "../../media/film.ts";
import { TAPE } from "../../protocol/addresses.ts";
import { type Component, component } from "../../protocol/host.ts";
import { tapeDrive } from "./drive.ts";
import { driveQueue } from "./drive-queue.ts";
import { tapeLibrary } from "./library.ts";
import { type TapeSettings, tapeFigures } from "./parameters.ts";
import { DRIVE_QUEUE, ROBOT, tapeDriveAt } from "./protocol.ts";
import { tapeRobot } from "./robot.ts";
import { Shelf } from "./shelf.ts";
import { simpleTape } from "./simple-tape.ts";

/** The archive at TAPE, with all its parts. A library needs the films on tape, to lay them on cartridges. */
export function tapeComponents(tape: TapeSettings, archived: readonly Film[]): Component[] {
  if (tape.type === "simple") return [component(TAPE, simpleTape, { tape })];
  const figures = tapeFigures(tape);
  const drives = Array.from({ length: tape.drives }, (_, index) => tapeDriveAt(index));
  return [
    component(TAPE, tapeLibrary, { shelf: new Shelf(archived, figures.cartridgeBits) }),
    component(DRIVE_QUEUE, driveQueue, { drives }),
    component(ROBOT, tapeRobot, { exchange: figures.exchange }),
    ...drives.map((address) => component(address, tapeDrive, { address, figures })),
  ];
}
