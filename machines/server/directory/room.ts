import { present } from "../../core/chart.ts";
import type { Film } from "../../media/film.ts";
import { DIRECTORY, OS } from "../../protocol/addresses.ts";
import type { Failure, Medium } from "../../protocol/message.ts";
import type { OnStream } from "../../protocol/world.ts";
import type { Catalogue, Entry } from "./catalogue.ts";

export interface InDirectory extends OnStream {
  readonly catalogue: Catalogue;
}

type Claimant = { readonly context: InDirectory & { readonly film?: Film } };

export const DISK_FULL: Failure = { outcome: "rejected", reason: "the disk is full, and no idle film can leave it" };

export const entryOf = ({ catalogue, film }: Claimant["context"]): Entry => catalogue.entry(present(film, "film").name);

/** Joins the copy of a film, starting it if nobody has. The news comes as DIRDIR_CFMOK or DIRDIR_CFMERR. */
export function awaitCopy({ world, streamId }: OnStream, entry: Entry, to: Medium): void {
  if (!entry.copy) {
    entry.copy = { to, started: false, waiting: [] };
    world.send(DIRECTORY, { type: "DIRDIR_CRTCPY", streamId: world.newStreamId(), film: entry.film, to });
  }
  entry.copy.waiting.push(streamId);
}

const victimsOf = ({ context }: Claimant) => context.catalogue.victimsFor(entryOf(context).film.bits);
const unarchivedVictim = (claimant: Claimant) => victimsOf(claimant)?.find((victim) => !victim.onTape);

/** Recordings and copies from tape find their room on disk in the same way. */
export const roomGuards = {
  isDiskFull: (claimant: Claimant) => victimsOf(claimant) === undefined,
  mustArchive: (claimant: Claimant) => unarchivedVictim(claimant) !== undefined,
};

export const roomActions = {
  archiveVictim: (claimant: Claimant) =>
    awaitCopy(claimant.context, present(unarchivedVictim(claimant), "victim"), "tape"),
  evictAndClaim: (claimant: Claimant) => {
    const { world, streamId } = claimant.context;
    for (const victim of present(victimsOf(claimant), "room")) {
      Object.assign(victim, { onDisk: false, claimedBits: 0, bitsOnDisk: 0 });
      world.send(OS, { type: "OS_FILDEL", streamId, name: victim.film.name });
      world.observe({ kind: "evicted", film: victim.film.name });
    }
    const entry = entryOf(claimant.context);
    entry.claimedBits = entry.film.bits;
  },
};
