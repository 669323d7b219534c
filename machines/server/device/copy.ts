import { assign, not, setup } from "xstate";
import { copyWindow, longestDiskWait, type TransferSettings, transferRound } from "../../capacity/retrieval/rounds.ts";
import { failOnAnyOther, narrow } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import { DIRECTORY, OS, type ToDevice } from "../../protocol/addresses.ts";
import type { Medium, Wake } from "../../protocol/message.ts";
import { streamAlarm } from "../../protocol/signal.ts";
import type { Alarm, OnStream } from "../../protocol/world.ts";

interface Input extends OnStream {
  readonly server: TransferSettings;
  readonly type: "DIRDEV_ARCDSC" | "DIRDEV_DSCARC";
  readonly film: Film;
}

interface Context extends OnStream {
  readonly server: TransferSettings;
  readonly film: Film;
  readonly from: Medium;
  readonly round: { readonly blocks: number; readonly period: Nanos };
  readonly alarm: Alarm;
  readonly blocksRead: number;
  /** Written, or given up. */
  readonly blocksWritten: number;
}

const deadlineOf = ({ world, server }: Context) => world.now() + longestDiskWait(server);

/** Copies one film between tape and disk, a round of blocks at a time. */
export const deviceCopy = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToDevice | Wake },
  guards: {
    hasFailed: ({ event }) => narrow(event, "OSRET_GETDAT", "OSRET_PUTDAT").failed === true,
    isDrained: ({ context }) => context.blocksWritten >= Math.min(context.blocksRead, context.film.blocks),
    isAllRead: ({ context }) => context.blocksRead >= context.film.blocks,
    isWindowFull: ({ context: { blocksRead, blocksWritten, round, server } }) =>
      blocksRead - blocksWritten >= round.blocks * copyWindow(round.period, server),
    isLastWrite: ({ context, event }) =>
      context.blocksWritten + narrow(event, "OSRET_PUTDAT").blocks === context.film.blocks,
  },
  actions: {
    read: ({ context, context: { world, streamId, film, from: medium, blocksRead: firstBlock } }) => {
      const blocks = Math.min(context.round.blocks, film.blocks - firstBlock);
      const span = { firstBlock, blocks, offset: film.bitsBefore(firstBlock), length: film.bitsOf(firstBlock, blocks) };
      world.send(OS, { type: "OS_GETDAT", streamId, medium, ...span, deadline: deadlineOf(context) });
    },
    countRead: assign({ blocksRead: ({ context }) => context.blocksRead + context.round.blocks }),
    sleep: ({ context }) => context.alarm.set(context.world.now() + context.round.period),
    clearAlarm: ({ context }) => context.alarm.clear(),
    write: ({ context, event }) => {
      const medium = context.from === "tape" ? "disk" : "tape";
      context.world.send(OS, {
        ...narrow(event, "OSRET_GETDAT"),
        type: "OS_PUTDAT",
        medium,
        deadline: deadlineOf(context),
      });
    },
    countWritten: assign({
      blocksWritten: ({ context, event }) => context.blocksWritten + narrow(event, "OSRET_PUTDAT").blocks,
    }),
    reportProgress: ({ context: { world, streamId, from, blocksWritten } }) => {
      if (from === "tape") world.send(DIRECTORY, { type: "DEVDIR_CPYPRG", streamId, blocksCopied: blocksWritten });
    },
    giveUpRead: assign({
      blocksWritten: ({ context, event }) => context.blocksWritten + narrow(event, "OSRET_GETDAT").sizes.length,
    }),
    reportEnd: ({ context: { world, streamId } }, failed: boolean) =>
      world.send(DIRECTORY, { type: "DEVDIR_CPYEND", streamId, failed }),
  },
}).createMachine({
  id: "deviceCopy",
  context: ({ input: { world, streamId, server, film, type } }) => ({
    world,
    streamId,
    server,
    film,
    from: type === "DIRDEV_ARCDSC" ? "tape" : "disk",
    round: transferRound(film, server, server.copySpeed),
    alarm: streamAlarm({ world, streamId }),
    blocksRead: 0,
    blocksWritten: 0,
  }),
  initial: "copying",
  states: {
    copying: {
      entry: ["read", "countRead", "sleep"],
      exit: "clearAlarm",
      on: {
        WAKE: [
          { guard: "isAllRead", target: "finishing" },
          { guard: "isWindowFull", target: "heldBack" },
          { actions: ["read", "countRead", "sleep"] },
        ],
      },
    },
    heldBack: {
      description: "Its buffer is full until the tape or the disk catches up.",
      on: { OSRET_PUTDAT: { guard: not("hasFailed"), target: "copying", actions: ["countWritten", "reportProgress"] } },
    },
    finishing: {},
    failing: {
      description: "The disk has lost data. What is under way is waited for.",
      always: { guard: "isDrained", target: "failed" },
      on: {
        OSRET_GETDAT: [{ guard: "hasFailed", actions: "giveUpRead" }, { actions: "write" }],
        OSRET_PUTDAT: { actions: "countWritten" },
      },
    },
    done: { type: "final", entry: { type: "reportEnd", params: false } },
    failed: { type: "final", entry: { type: "reportEnd", params: true } },
  },
  on: {
    OSRET_GETDAT: [{ guard: "hasFailed", target: ".failing", actions: "giveUpRead" }, { actions: "write" }],
    OSRET_PUTDAT: [
      { guard: "hasFailed", target: ".failing", actions: "countWritten" },
      { guard: "isLastWrite", target: ".done", actions: ["countWritten", "reportProgress"] },
      { actions: ["countWritten", "reportProgress"] },
    ],
    ...failOnAnyOther,
  },
});
