import type { Io } from "../../../../machines/protocol/io.ts";
import type { Drive } from "../../../../machines/storage/drive/drive.ts";
import { diskSchedulers } from "../../../../machines/storage/schedulers.ts";
import type { Sent } from "../../../../runtime/kernel/recording-world.ts";
import type { DiskSettings } from "../../../../runtime/scenario/drives/parameters.ts";
import { driveTypeOf, presetsOf, typeNamed } from "../../../../runtime/scenario/drives/parameters.ts";
import { accessOf, s, start } from "../../support.ts";

export const KB = 8e3;
export const MB = 8e6;
export const KiB = 8192;
export const ms = (count: number) => s(count / 1000);

export const driveWith = (disk: Partial<DiskSettings>, type = driveTypeOf(disk)) =>
  typeNamed(type).driveOf(disk, typeNamed(type).presets?.[disk.preset ?? presetsOf(type)[0]], {});

export const requestOf = (fields: Partial<Io>) =>
  ({ type: "IO_REQUST", io: { ...accessOf(), replyTo: "Volume", ...fields } }) as const;

export function startDrive(spec: Drive, method: keyof typeof diskSchedulers = "scan") {
  const { machine, input } = spec.componentAt("Drive", { scheduler: diskSchedulers[method], quantum: s(1) });
  const drive = start(machine, input);
  return {
    ...drive,
    /** Sends the requests at once, and gives the answers, timed from now. The drive is then left alone. */
    serve(requests: Partial<Io>[], seconds = 1000) {
      const sentAt = drive.world.now();
      drive.send(...requests.map(requestOf));
      return (drive.wait(seconds) as (Sent & { io: Io })[]).map(({ io, at }) => ({ io, after: at - sentAt }));
    },
    total: (name: string) =>
      drive.world.observed.reduce(
        (sum, seen) => sum + (seen.kind === "count" && seen.name === name ? seen.amount : 0),
        0,
      ),
  };
}
