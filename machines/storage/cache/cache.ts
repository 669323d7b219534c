import { setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Queue } from "../../core/containers/queue.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { FromLayer, Io, ToLayer } from "../../protocol/io.ts";
import { type Address, NO_STREAM, type Wake } from "../../protocol/message.ts";
import { addTo } from "../../protocol/statistic.ts";
import type { Alarm, InWorld } from "../../protocol/world.ts";
import { finish, SplitJoin } from "../split-join.ts";
import { storageStatistics } from "../statistics.ts";
import { type DirtyRun, DirtyRuns } from "./dirty-runs.ts";
import { Lines } from "./lines.ts";
import type { CacheSettings } from "./parameters.ts";
import { type Fetch, Reader } from "./reader.ts";

/** Written data goes down once a run is this long, or has waited this long. */
const FLUSH_BITS = 8 * 2 ** 20;
const FLUSH_DELAY: Nanos = SECOND / 10;

interface Input extends InWorld {
  readonly self: string;
  readonly below: Address<ToLayer>;
  readonly cache: CacheSettings;
  /** Read-ahead stops there. */
  readonly lengthOf: (file: string) => number;
}

/** Each errand below says what is to happen when it is done. */
type LowerRequest = Pick<Io, "streamId" | "deadline"> & { done(failed: boolean): void };

interface Context extends Input {
  readonly sizeBits: number;
  readonly lines: Lines;
  readonly reader: Reader;
  readonly dirty: DirtyRuns;
  readonly heldWrites: Queue<Io>;
  /** Files that lost data which had been confirmed. Their writer hears of it on the next write. */
  readonly damagedFiles: Set<string>;
  readonly lowerRequests: SplitJoin<LowerRequest>;
  readonly alarm: Alarm;
}

const ioIn = (event: ToLayer | FromLayer | Wake) => narrow(event, "IO_REQUST").io;

function sendDown({ lowerRequests, below }: Context, run: DirtyRun, write: boolean, done: LowerRequest["done"]): void {
  const { streamId, deadline, file, offset, length } = run;
  lowerRequests.split({ streamId, deadline, done }, [{ to: below, file, offset, length, write }]);
}

function fetch(context: Context, wanted: Fetch): void {
  const length = Math.max(0, Math.min(wanted.length, context.lengthOf(wanted.file) - wanted.offset));
  sendDown(context, { ...wanted, length }, false, (failed) => {
    for (const reading of context.reader.arrive(wanted, failed))
      finish(context.world, reading.io, reading.failed, context.cache.latency);
  });
}

function flush(context: Context, run: DirtyRun): void {
  sendDown(context, run, true, (failed) => {
    context.dirty.bits -= run.length;
    if (!failed) return;
    context.damagedFiles.add(run.file);
    context.world.observe({ kind: "cachedDataLost", bits: run.length });
  });
}

function absorb(context: Context, io: Io): void {
  const { world, dirty, alarm, cache } = context;
  if (context.damagedFiles.delete(io.file)) {
    finish(world, io, true);
    return;
  }
  if (!dirty.isGathering) alarm.set(world.now() + FLUSH_DELAY);
  const run = dirty.add(io);
  if (run.length >= Math.min(FLUSH_BITS, context.sizeBits / 4))
    flush(context, present(dirty.take(run.file, run.offset + run.length), "run"));
  finish(world, io, false, cache.latency);
}

const fits = ({ dirty, sizeBits }: Context, io: Io) => dirty.bits === 0 || dirty.bits + io.length <= sizeBits;
const count = ({ world }: Context, isHit: boolean) => addTo(world, storageStatistics.counts[isHit ? "hits" : "misses"]);

/** A cache for any layer: LRU with read-ahead and write-back, or a fixed hit ratio. */
export const cache = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToLayer | FromLayer | Wake },
  guards: {
    isReadByChance: ({ context, event }) => !ioIn(event).write && context.cache.hitRatio !== undefined,
    isRead: ({ event }) => !ioIn(event).write,
    writesThrough: ({ context }) => !context.cache.writeBack || context.sizeBits === 0,
    isBufferedWrite: ({ context, event }) => ioIn(event).write && context.cache.writeBack,
    hasRoom: ({ context, event }) => fits(context, ioIn(event)),
    holdsNoWrite: ({ context }) => context.heldWrites.length === 0,
  },
  actions: {
    readByChance: ({ context, context: { world, cache }, event }) => {
      const io = ioIn(event);
      const isHit = world.random("hits")() < (cache.hitRatio ?? 0);
      count(context, isHit);
      if (isHit) finish(world, io, false, cache.latency);
      else sendDown(context, io, false, (failed) => finish(world, io, failed, cache.latency));
    },
    read: ({ context, context: { world, cache, reader, lengthOf }, event }) => {
      const io = ioIn(event);
      // The window moves in whole steps, so that read-ahead comes in large reads and not a line at a time.
      const window = cache.readAhead;
      const aheadEnd =
        window > 0 ? Math.min(lengthOf(io.file), (Math.ceil((io.offset + io.length) / window) + 1) * window) : 0;
      const { reading, fetches } = reader.read(io, aheadEnd);
      count(context, reading.awaited === 0);
      if (reading.awaited === 0) finish(world, io, false, cache.latency);
      for (const wanted of fetches) fetch(context, wanted);
    },
    keepWritten: ({ context: { lines }, event }) => {
      for (const { key } of lines.of(ioIn(event).file, ioIn(event))) lines.add(key);
    },
    writeThrough: ({ context, event }) =>
      sendDown(context, ioIn(event), true, (failed) =>
        finish(context.world, ioIn(event), failed, context.cache.latency),
      ),
    absorb: ({ context, event }) => absorb(context, ioIn(event)),
    hold: ({ context, event }) => context.heldWrites.push(ioIn(event)),
    absorbHeld: ({ context, context: { heldWrites } }) => {
      while (heldWrites.length > 0 && fits(context, heldWrites.peek() as Io)) absorb(context, heldWrites.shift() as Io);
    },
    flushAll: ({ context }) => {
      for (const run of context.dirty.takeAll()) flush(context, run);
    },
    join: ({ context, event }) => context.lowerRequests.join(narrow(event, "IO_FINISH")),
    changeFile: ({ context: { world, below, lines, damagedFiles }, event }) => {
      const change = narrow(event, "IO_FILSET");
      if (change.length === undefined) lines.forget(change.file);
      damagedFiles.delete(change.file);
      world.send(below, change);
    },
  },
}).createMachine({
  id: "cache",
  context: ({ input }) => {
    const sizeBits = input.cache.size ?? 0;
    const lines = new Lines(sizeBits, input.cache.line);
    return {
      ...input,
      sizeBits,
      lines,
      reader: new Reader(lines),
      dirty: new DirtyRuns(),
      heldWrites: new Queue(),
      damagedFiles: new Set(),
      lowerRequests: new SplitJoin<LowerRequest>(input.world, input.self, ({ whole, failed }) => whole.done(failed)),
      alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    };
  },
  initial: "open",
  states: {
    open: {},
    congested: {
      description: "It is full of unwritten data, and further writes wait.",
      entry: "flushAll",
      always: { guard: "holdsNoWrite", target: "open" },
      on: {
        IO_REQUST: { guard: "isBufferedWrite", actions: ["keepWritten", "hold"] },
        IO_FINISH: { actions: ["join", "absorbHeld", "flushAll"] },
      },
    },
  },
  on: {
    IO_REQUST: [
      { guard: "isReadByChance", actions: "readByChance" },
      { guard: "isRead", actions: "read" },
      { guard: "writesThrough", actions: ["keepWritten", "writeThrough"] },
      { guard: "hasRoom", actions: ["keepWritten", "absorb"] },
      { target: ".congested", actions: ["keepWritten", "hold"] },
    ],
    IO_FINISH: { actions: "join" },
    IO_FILSET: { actions: "changeFile" },
    WAKE: { actions: "flushAll" },
    ...failOnAnyOther,
  },
});
