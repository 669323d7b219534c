import { assign, setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../../core/chart.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { RunEnd } from "../../protocol/message.ts";
import { type Address, NO_STREAM, type Wake } from "../../protocol/message.ts";
import { signal } from "../../protocol/signal.ts";
import type { Access } from "../../protocol/storage.ts";
import type { Alarm, InWorld, OnStream } from "../../protocol/world.ts";
import type { TapeFigures } from "./presets.ts";
import { type Cartridge, DRIVE_QUEUE, LIBRARY, ROBOT, type ToTapeDrive } from "./protocol.ts";

interface Input extends InWorld {
  readonly address: Address<ToTapeDrive>;
  readonly figures: TapeFigures;
}

/** `streamId` is the copy that has the drive. */
interface Context extends Input, OnStream {
  readonly alarm: Alarm;
  readonly cartridge?: Cartridge;
  /** When the mount or the access in hand was asked for, and when it began. */
  readonly arrivedAt: Nanos;
  readonly startedAt: Nanos;
  readonly access?: Access;
  /** Read or written since the cartridge was loaded. */
  readonly movedBits: number;
}

type Step = "unload" | "load" | "locate";

const spend = (step: Step) => ({ type: "spend", params: step }) as const;

function reportWork({ world, arrivedAt, startedAt }: Context, bits: number): void {
  world.observe({ kind: "work", arrivedAt, busy: world.now() - startedAt, bits });
}

/** One drive of the library. A cartridge stays in it until another is needed. */
export const tapeDrive = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToTapeDrive | Wake | RunEnd },
  guards: { holdsCartridge: ({ context, event }) => narrow(event, "QUEDRV_MOUNTC").cartridge === context.cartridge },
  actions: {
    reportUnfinished: ({ context: { world, arrivedAt, startedAt } }) =>
      world.observe({ kind: "workUnfinished", arrivedAt, busy: world.now() - startedAt }),
    noteMount: assign(({ context, event }) => {
      const { streamId, cartridge, requestedAt } = narrow(event, "QUEDRV_MOUNTC");
      return { streamId, cartridge, arrivedAt: requestedAt, startedAt: context.world.now() };
    }),
    spend: ({ context: { world, alarm, figures } }, step: Step) => alarm.set(world.now() + figures[step]),
    rewind: ({ context: { world, alarm, figures, movedBits } }) =>
      alarm.set(world.now() + figures.rewindAfter(movedBits)),
    forgetMoved: assign({ movedBits: 0 }),
    callRobot: ({ context: { world, streamId, address } }) =>
      world.send(ROBOT, { type: "DRVROB_EXCHNG", streamId, drive: address }),
    reportShelved: signal(DRIVE_QUEUE, "DRVQUE_SHELVE"),
    reportLocated: ({ context, context: { world, streamId, address } }) => {
      reportWork(context, 0);
      world.send(LIBRARY, { type: "DRVTAP_LOCATE", streamId, drive: address });
    },
    noteAccess: assign(({ context: { world, movedBits }, event }) => ({
      movedBits: movedBits + narrow(event, "TAPDRV_ACCESS").access.length,
      access: narrow(event, "TAPDRV_ACCESS").access,
      arrivedAt: world.now(),
      startedAt: world.now(),
    })),
    transfer: ({ context: { world, alarm, figures }, event }) => {
      const { access, pace } = narrow(event, "TAPDRV_ACCESS");
      alarm.set(world.now() + Math.max(pace, Math.ceil((access.length * SECOND) / figures.rate)));
    },
    reportAccess: ({ context, context: { world, streamId, startedAt } }) => {
      const { write, length: bits } = present(context.access, "access");
      reportWork(context, bits);
      world.observe({ kind: "access", streamId, medium: "tape", write, bits, busy: world.now() - startedAt });
      world.send(LIBRARY, { type: "DRVTAP_ACCESS", streamId });
    },
  },
}).createMachine({
  id: "tapeDrive",
  context: ({ input }) => ({
    ...input,
    streamId: NO_STREAM,
    alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
    arrivedAt: 0,
    startedAt: 0,
    movedBits: 0,
  }),
  initial: "empty",
  states: {
    empty: { on: { QUEDRV_MOUNTC: { target: "awaitingRobot", actions: "noteMount" }, RUN_END: ignore } },
    loaded: {
      description: "No copy has the drive, and the last one's cartridge is still in it.",
      on: {
        QUEDRV_MOUNTC: [
          { guard: "holdsCartridge", target: "locating", actions: "noteMount" },
          { target: "rewinding", actions: "noteMount" },
        ],
        RUN_END: ignore,
      },
    },
    rewinding: { entry: ["rewind", "forgetMoved"], on: { WAKE: "unloading" } },
    unloading: { entry: spend("unload"), on: { WAKE: "awaitingRobot" } },
    awaitingRobot: { entry: "callRobot", on: { ROBDRV_EXCHNG: { target: "loading", actions: "reportShelved" } } },
    loading: { entry: spend("load"), on: { WAKE: "locating" } },
    locating: { entry: spend("locate"), on: { WAKE: { target: "ready", actions: "reportLocated" } } },
    ready: {
      on: {
        TAPDRV_ACCESS: { target: "streaming", actions: ["noteAccess", "transfer"] },
        QUEDRV_RELEAS: "loaded",
        RUN_END: ignore,
      },
    },
    streaming: { on: { WAKE: { target: "ready", actions: "reportAccess" } } },
  },
  on: { RUN_END: { actions: "reportUnfinished" }, ...failOnAnyOther },
});
