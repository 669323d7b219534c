import { assign } from "xstate";
import { retrievalOf } from "../../capacity/retrieval/retrieval.ts";
import { narrow, present } from "../../core/chart.ts";
import { DIRECTORY, MEMORY, NETWORK_MANAGER } from "../../protocol/addresses.ts";
import { signal } from "../../protocol/signal.ts";
import { type Context, type Event, filmOf, forbid, requestOf, streamSetup } from "./context.ts";
import { Timetable } from "./timetable.ts";

const timetableOf = ({ timetable }: Context) => present(timetable, "timetable");

function timetableFrom(context: Context, block: number): Timetable {
  const film = filmOf(context);
  return new Timetable(film, retrievalOf(film, context.server), block, requestOf(context).loops);
}

const isOnDisk = (context: Context, bitsOnDisk: number) => timetableOf(context).bitsNeeded <= bitsOnDisk;
const stagedIn = (event: Event) => narrow(event, "DIRCLT_STAGED", "DIRCLT_FILOPN").bitsOnDisk;

export const playSetup = streamSetup.extend({
  guards: {
    isSameFilm: ({ context, event }) => narrow(event, "NWKCLT_CMDPLA").name === filmOf(context).name,
    isHeld: ({ context }) => context.isHeld,
    canRead: ({ context }) => timetableOf(context).isReadNext && isOnDisk(context, context.bitsOnDisk),
    needsTape: ({ context }) => timetableOf(context).isReadNext,
    isFilmOver: ({ context }) => timetableOf(context).isFinished,
    awaitsBlock: ({ context }) => timetableOf(context).awaitsBlock,
    isEnoughStaged: ({ context, event }) => isOnDisk(context, stagedIn(event)),
  },
  actions: {
    cue: assign(({ context }) => ({
      timetable: timetableFrom(context, requestOf(context).startBlock),
      tally: { sentBlocks: context.tally.sentBlocks, staging: 0 },
    })),
    cueAtNewPosition: assign(({ context, event }) => ({
      timetable: timetableFrom(context, narrow(event, "DIRCLT_POSITN").block),
    })),
    noteStaged: assign({ bitsOnDisk: ({ event }) => stagedIn(event) }),
    resumeClock: ({ context }) => timetableOf(context).resume(context.world.now()),
    pauseClock: ({ context }) => timetableOf(context).pause(context.world.now()),
    sleep: ({ context }) => context.alarm.set(timetableOf(context).due),
    read: ({ context }) => {
      const timetable = timetableOf(context);
      const type = timetable.reads === 0 ? "CLTDIR_CMDPLA" : "CLTDIR_PLANXT";
      const { blocks, length, deadline } = timetable.takeRead();
      context.world.send(DIRECTORY, { type, streamId: context.streamId, blocks, length, deadline });
    },
    popBlock: ({ context }) => {
      timetableOf(context).awaitsBlock = true;
      context.world.send(MEMORY, { type: "CLTMEM_POPDAT", streamId: context.streamId });
    },
    sendBlock: ({ context, event }) => {
      const {
        world,
        streamId,
        tally: { staging },
      } = context;
      const { bits, waited } = narrow(event, "MEMCLT_DATPLA");
      if (timetableOf(context).wasStarved(waited)) world.observe({ kind: "starved", streamId });
      const block = timetableOf(context).takeBlock(waited);
      const { blockDuration: duration, peakBlockBits: peakBits, isSteady } = filmOf(context);
      world.send(NETWORK_MANAGER, {
        type: "CLTNWK_DATPLA",
        streamId,
        block,
        bits,
        duration,
        peakBits,
        isSteady,
        isLast: timetableOf(context).isFinished,
        staging,
      });
    },
    beginStaging: assign({ stagingSince: ({ context }) => context.world.now() }),
    endStaging: ({ context: { world, tally, stagingSince } }) => {
      tally.staging += world.now() - stagingSince;
    },
    reportStaging: ({
      context: {
        world,
        streamId,
        stagingSince,
        tally: { sentBlocks },
      },
    }) => world.observe({ kind: "staged", streamId, waited: world.now() - stagingSince, sentBlocks }),
    noteSent: ({ context: { tally } }) => {
      tally.sentBlocks++;
      tally.staging = 0;
    },
    announceEnd: signal(NETWORK_MANAGER, "CLTNWK_ENDPLA"),
    jump: ({ context, event }) => {
      const { type, streamId, distance, unplayedBlocks = 0 } = narrow(event, "NWKCLT_CMDFWD", "NWKCLT_CMDREW");
      const nextBlock = timetableOf(context).nextBlock - unplayedBlocks;
      const film = filmOf(context);
      const from = requestOf(context).loops ? nextBlock % film.blocks : nextBlock;
      // Either way it lands on the start of the block that holds the moment asked for.
      const blocks = distance / film.blockDuration;
      context.world.send(
        DIRECTORY,
        type === "NWKCLT_CMDFWD"
          ? { type: "CLTDIR_CMDFWD", streamId, from, blocks: Math.floor(blocks * (1 + 1e-7)) }
          : { type: "CLTDIR_CMDREW", streamId, from, blocks: Math.ceil(blocks) },
      );
    },
  },
});

export const play = playSetup.createStateConfig({
  entry: ["allocateFifo", "noteStaged", "cue"],
  initial: "playing",
  states: {
    playing: {
      entry: ["resumeClock", "sleep"],
      exit: "clearAlarm",
      on: {
        WAKE: [
          { guard: "isHeld", target: "heldBack" },
          { guard: "canRead", actions: ["read", "sleep"] },
          { guard: "needsTape", target: "staging" },
          { guard: "isFilmOver", target: "stopped", actions: "announceEnd" },
          { actions: "popBlock" },
        ],
        MEMCLT_DATPLA: { actions: ["sendBlock", "noteSent", "sleep"] },
        NWKCLT_CMDSTP: [
          { guard: "awaitsBlock", target: "stopping" },
          { target: "stopped", actions: "confirm" },
        ],
      },
    },
    staging: {
      description: "The next blocks are still on tape.",
      entry: ["pauseClock", "beginStaging"],
      exit: ["reportStaging", "endStaging"],
      on: {
        RUN_END: { actions: "reportStaging" },
        DIRCLT_STAGED: { guard: "isEnoughStaged", target: "playing", actions: "noteStaged" },
        NWKCLT_CMDSTP: { target: "stopped", actions: "confirm" },
      },
    },
    heldBack: {
      description: "The client's buffer is full.",
      entry: "pauseClock",
      on: {
        NWKCLT_RESTART: { target: "playing", actions: "release" },
        NWKCLT_CMDSTP: { target: "stopped", actions: "confirm" },
      },
    },
    stopping: {
      description: "A block that was due before the stop is still to come.",
      on: {
        MEMCLT_DATPLA: { target: "stopped", actions: ["sendBlock", "noteSent", "confirm"] },
        DIRCLT_IOFAIL: { target: "aborted", actions: ["abort", "confirm"] },
      },
    },
    stopped: {
      entry: "pauseClock",
      on: {
        NWKCLT_CMDPLA: { guard: "isSameFilm", target: "playing", actions: "confirm" },
        NWKCLT_CMDSTP: { actions: "confirm" },
        NWKCLT_CMDFWD: "jumping",
        NWKCLT_CMDREW: "jumping",
      },
    },
    jumping: {
      description: "Reads from the old position are served before the FIFO is emptied.",
      entry: "jump",
      on: {
        DIRCLT_POSITN: { target: "stopped", actions: ["resetFifo", "allocateFifo", "cueAtNewPosition", "confirm"] },
        DIRCLT_IOFAIL: { actions: "abort" },
      },
    },
    aborted: {
      description: "The storage has lost data, and the client has been told to end the service.",
      on: {
        MEMCLT_DATPLA: { actions: ["sendBlock", "noteSent"] },
        NWKCLT_CMDSTP: { actions: "confirm" },
        NWKCLT_CMDPLA: { actions: forbid("dataLost") },
      },
    },
  },
  on: {
    DIRCLT_STAGED: { actions: "noteStaged" },
    DIRCLT_IOFAIL: { target: ".aborted", actions: "abort" },
    NWKCLT_CMDPLA: [{ guard: "isSameFilm", actions: "confirm" }, { actions: forbid("inService") }],
    NWKCLT_CMDREC: { actions: forbid("inService") },
    NWKCLT_CMDEND: "draining",
    NWKCLT_DLTSTR: { target: "draining", actions: "noteLeaving" },
  },
});
