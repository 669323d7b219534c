import { present } from "../../core/chart.ts";
import type { Film } from "../../media/film.ts";
import { DIRECTORY, OS } from "../../protocol/addresses.ts";
import type { Failure, Medium } from "../../protocol/message.ts";
import type { OnStream } from "../../protocol/world.ts";
import type { Catalogue, Entry } from "./catalogue.ts";

export interface InDirectory extends OnStream {
  readonly catalogue: Catalogue;
}

type NeedsRoom = { readonly context: InDirectory & { readonly film?: Film } };

export const DISK_FULL: Failure = { outcome: "rejected", reason: "the disk is full, and no idle film can leave it" };

export const entryOf = ({ catalogue, film }: NeedsRoom["context"]): Entry =>
  catalogue.entry(present(film, "film").name);

/** Joins the copy of a film, starting it if nobody has. The news comes as DIRDIR_CFMOK or DIRDIR_CFMERR. */
export function awaitCopy({ world, streamId }: OnStream, entry: Entry, to: Medium): void {
  if (!entry.copy) {
    entry.copy = { to, started: false, waiting: [] };
    world.send(DIRECTORY, { type: "DIRDIR_CRTCPY", streamId: world.newStreamId(), film: entry.film, to });
  }
  entry.copy.waiting.push(streamId);
}

const victimsOf = ({ context }: NeedsRoom) => context.catalogue.victimsFor(entryOf(context).film.fileBits);
const unarchivedVictim = (step: NeedsRoom) => victimsOf(step)?.find((victim) => !victim.onTape);

/** Recordings and copies from tape find their room on disk in the same way. */
export const roomGuards = {
  isDiskFull: (step: NeedsRoom) => victimsOf(step) === undefined,
  mustArchive: (step: NeedsRoom) => unarchivedVictim(step) !== undefined,
};

export const roomActions = {
  archiveVictim: (step: NeedsRoom) => awaitCopy(step.context, present(unarchivedVictim(step), "victim"), "tape"),
  evictAndAllocate: (step: NeedsRoom) => {
    const { world, streamId } = step.context;
    for (const victim of present(victimsOf(step), "room")) {
      Object.assign(victim, { onDisk: false, allocatedBits: 0, bitsOnDisk: 0 });
      world.send(OS, { type: "OS_FILDEL", streamId, name: victim.film.name });
      world.observe({ kind: "evicted", film: victim.film.name });
    }
    const entry = entryOf(step.context);
    entry.allocatedBits = entry.film.fileBits;
  },
};
