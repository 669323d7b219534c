import type { Nanos } from "../../core/units.ts";
import type { Component } from "../../protocol/host.ts";
import { component } from "../../protocol/host.ts";
import type { Io } from "../../protocol/io.ts";
import type { Scheduling } from "./command-queue.ts";
import { diskDrive } from "./disk-drive.ts";
import type { Job } from "./job.ts";

/** A bus or the like, which all requests share one at a time. It is a drive with nothing but a queue and a time for each. */
export const sharedServer = (address: string, scheduling: Scheduling, timeOf: (io: Io) => number): Component =>
  component(address, diskDrive, {
    ...scheduling,
    capacityBits: Infinity,
    newMechanism: () => ({
      freeAt: 0,
      serve({ io }: Job, now: Nanos) {
        const busy = Math.ceil(timeOf(io));
        return { doneAt: now + busy, busy };
      },
    }),
  });
