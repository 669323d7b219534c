import { setup } from "xstate";
import { failOnAnyOther, narrow } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import { OS } from "../protocol/addresses.ts";
import type { FromLayer, ToLayer } from "../protocol/io.ts";
import type { Address } from "../protocol/message.ts";
import type { Access, ToDisk } from "../protocol/storage.ts";
import type { InWorld } from "../protocol/world.ts";
import { type Joined, type Run, SplitJoin } from "./split-join.ts";

interface Input extends InWorld {
  readonly self: string;
  readonly files: Address<ToLayer>;
  readonly folder: string;
  readonly diskRound: Nanos;
  /** Of every film on disk, by name. */
  readonly lengths: Map<string, number>;
}

interface Round {
  readonly index: number;
  readonly requests: number;
  readonly bits: number;
  /** When it was released, or the round before it was done if that was later. */
  begunAt: Nanos;
  left: number;
}

interface Job extends Pick<Access, "streamId" | "deadline"> {
  readonly access: Access;
  readonly round: Round;
}

interface Context extends Input {
  readonly jobs: SplitJoin<Job>;
  readonly rounds: Map<number, Round>;
  readonly busy: { since: Nanos };
}

export const filmPath = (folder: string, name: string): string =>
  `${folder}/${name.replaceAll("%", "%25").replaceAll("/", "%2F")}`;

/** The parts of a file that a read covers, going round from its end to its start. */
export function wrapped({ offset, length }: Run, fileBits: number): Run[] {
  const runs: Run[] = [];
  for (let [at, left] = [offset, length]; left > 0 && at < fileBits; at = 0) {
    runs.push({ offset: at, length: Math.min(left, fileBits - at) });
    left -= fileBits - at;
  }
  return runs;
}

function finishJob(
  { world, diskRound, rounds, busy }: Omit<Context, "jobs">,
  { whole: { access, round }, failed }: Joined<Job>,
): void {
  const { streamId, write, length: bits } = access;
  const now = world.now();
  world.observe({ kind: "access", streamId, medium: "disk", write, bits, busy: now - busy.since, failed });
  busy.since = now;
  world.send(OS, { type: "DSKOS_ACCESS", streamId, access, failed });
  if (--round.left > 0) return;
  const { index, requests, begunAt } = round;
  world.observe({
    kind: "round",
    index,
    requests,
    bits: round.bits,
    need: now - begunAt,
    overloaded: now - begunAt > diskRound,
  });
  rounds.delete(index);
  const next = rounds.get(index + 1);
  if (next) next.begunAt = now;
}

/** Stands where the simple disk would: it hands each round's requests to the file system, and times the round. */
export const storageFront = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToDisk | FromLayer },
  guards: { isIdle: ({ context }) => context.jobs.isIdle },
  actions: {
    noteBusy: ({ context }) => {
      context.busy.since = context.world.now();
    },
    submit: ({ context: { world, files: to, folder, lengths, jobs, rounds }, event }) => {
      const { index, accesses } = narrow(event, "RNDDSK_ACCESS");
      const bits = accesses.reduce((sum, access) => sum + access.length, 0);
      const round = { index, requests: accesses.length, bits, begunAt: world.now(), left: accesses.length };
      rounds.set(index, round);
      for (const access of accesses) {
        const { streamId, deadline, write } = access;
        const file = filmPath(folder, access.file);
        const runs = wrapped(access, lengths.get(access.file) ?? Infinity);
        jobs.split(
          { streamId, deadline, access, round },
          runs.map((run) => ({ to, file, ...run, write })),
        );
      }
    },
    join: ({ context, event }) => context.jobs.join(narrow(event, "IO_FINISH")),
    changeFile: ({ context: { world, files, folder, lengths }, event }) => {
      const change = narrow(event, "OSDSK_FILCRT", "OSDSK_FILTRM", "OSDSK_FILDEL");
      const length = change.type === "OSDSK_FILDEL" ? undefined : change.length;
      if (length === undefined) lengths.delete(change.file);
      else lengths.set(change.file, length);
      world.send(files, { type: "IO_FILSET", streamId: change.streamId, file: filmPath(folder, change.file), length });
    },
  },
}).createMachine({
  id: "storageFront",
  context: ({ input }) => {
    const state = { ...input, rounds: new Map<number, Round>(), busy: { since: 0 } };
    return { ...state, jobs: new SplitJoin<Job>(input.world, input.self, (joined) => finishJob(state, joined)) };
  },
  initial: "idle",
  states: {
    idle: { on: { RNDDSK_ACCESS: { target: "serving", actions: ["noteBusy", "submit"] } } },
    serving: {
      always: { guard: "isIdle", target: "idle" },
      on: { RNDDSK_ACCESS: { actions: "submit" }, IO_FINISH: { actions: "join" } },
    },
  },
  on: {
    OSDSK_FILCRT: { actions: "changeFile" },
    OSDSK_FILTRM: { actions: "changeFile" },
    OSDSK_FILDEL: { actions: "changeFile" },
    ...failOnAnyOther,
  },
});
