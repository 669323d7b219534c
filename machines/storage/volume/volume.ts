import { assign, setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { ToAdmission } from "../../protocol/admission.ts";
import type { FromLayer, Io, ToDrive, ToVolume } from "../../protocol/io.ts";
import { type Address, NO_STREAM, type Wake } from "../../protocol/message.ts";
import type { Alarm, InWorld } from "../../protocol/world.ts";
import { finish, type Part, SplitJoin } from "../split-join.ts";
import type { DriveRun, Raid } from "./raid.ts";

/** A rebuild moves this much of its rate at a time. */
export const REBUILD_STEP: Nanos = SECOND / 2;

interface Input extends InWorld {
  readonly self: string;
  readonly raid: Raid;
  readonly drives: readonly Address<ToDrive>[];
  /** Where requests for each drive go: to its cache, if it has one. */
  readonly blockServers: readonly string[];
  readonly driveBits: number;
  readonly spares: number;
  readonly rebuildRate: number;
  /** Told when the volume loses or regains its full health, if it holds the films. */
  readonly admission?: Address<ToAdmission>;
}

/** What requests are planned against. It is read again when a request has to be retried. */
interface Health {
  readonly lost: Set<number>;
  rebuild?: { readonly drive: number; doneBits: number };
  turn: number;
}

interface Context extends Input {
  readonly health: Health;
  readonly requests: SplitJoin<Io>;
  readonly alarm: Alarm;
  readonly stepDue: Nanos;
}

type Event = ToVolume | FromLayer | Wake;
type Parts = Pick<Context, "world" | "raid" | "blockServers" | "health" | "requests">;

const partsOf = ({ blockServers }: Parts, runs: readonly DriveRun[]): Part[] =>
  runs.map(({ drive, offset, length, write }) => ({
    to: blockServers[drive] as string,
    file: "",
    offset,
    length,
    write,
  }));

function submit(volume: Parts, io: Io): void {
  const { raid, health } = volume;
  const { rebuild } = health;
  const isRebuilt = rebuild && io.offset + io.length <= rebuild.doneBits * raid.dataDisks;
  const lost = isRebuilt ? new Set([...health.lost].filter((drive) => drive !== rebuild.drive)) : health.lost;
  const stages = raid.plan(io, lost, health.turn++);
  if (stages) volume.requests.split(io, ...stages.map((runs) => partsOf(volume, runs)));
  else finish(volume.world, io, true);
}

const rebuildOf = ({ health }: Context) => present(health.rebuild, "rebuild");
const stepBitsOf = ({ rebuildRate }: Context) => Math.ceil((rebuildRate * REBUILD_STEP) / SECOND);

/** The volume manager: it spreads requests over its drives, and outlives as many failures as its RAID level allows. */
export const volume = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as Event },
  guards: {
    isFailure: ({ event }) => narrow(event, "FLT_DRIVE").slowdown === undefined,
    isWhole: ({ context }) => context.health.lost.size === 0,
    isDataLost: ({ context: { raid, health } }) =>
      [...health.lost].some((drive) => !raid.sourcesFor(drive, health.lost)),
    hasSpare: ({ context }) => context.spares > 0,
    isRebuilding: ({ context }) => context.health.rebuild !== undefined,
    isOwnStep: ({ context, event }) => narrow(event, "IO_FINISH").io.file === context.self,
    isRebuilt: ({ context }) => rebuildOf(context).doneBits >= context.driveBits,
  },
  actions: {
    submit: ({ context, event }) => submit(context, narrow(event, "IO_REQUST").io),
    join: ({ context, event }) => context.requests.join(narrow(event, "IO_FINISH")),
    slowDrive: ({ context: { world, drives }, event }) => {
      const { drive, slowdown = 1 } = narrow(event, "FLT_DRIVE");
      world.send(present(drives[drive], "such drive"), { type: "FLT_SLOWED", streamId: NO_STREAM, factor: slowdown });
    },
    loseDrive: ({ context: { world, drives, health }, event }) => {
      const { drive } = narrow(event, "FLT_DRIVE");
      health.lost.add(drive);
      if (health.rebuild?.drive === drive) health.rebuild = undefined;
      world.send(present(drives[drive], "such drive"), { type: "FLT_FAILED", streamId: NO_STREAM });
    },
    useSpare: assign({ spares: ({ context }) => context.spares - 1 }),
    beginRebuild: ({ context: { world, drives, health } }) => {
      const [drive = 0] = health.lost;
      health.rebuild = { drive, doneBits: 0 };
      world.send(present(drives[drive], "such drive"), { type: "FLT_REPLAC", streamId: NO_STREAM });
    },
    abandonRebuild: ({ context }) => {
      context.health.rebuild = undefined;
    },
    rebuildStep: ({ context, context: { world, self, raid, health, driveBits } }) => {
      const { drive, doneBits: offset } = rebuildOf(context);
      const length = Math.min(stepBitsOf(context), driveBits - offset);
      const reads = present(raid.sourcesFor(drive, health.lost), "source").map((from) => ({
        drive: from,
        offset,
        length,
        write: false,
      }));
      // It comes back to the volume itself, which knows it by the name. Its deadline lets the streams go first.
      const step = {
        replyTo: self,
        file: self,
        streamId: NO_STREAM,
        offset,
        length,
        write: true,
        deadline: world.now() + 8 * REBUILD_STEP,
      };
      context.requests.split(step, partsOf(context, reads), partsOf(context, [{ drive, offset, length, write: true }]));
    },
    noteStepBegun: assign({ stepDue: ({ context }) => context.world.now() + REBUILD_STEP }),
    noteStepDone: ({ context, event }) => {
      const { io, failed } = narrow(event, "IO_FINISH");
      if (!failed && io.offset === rebuildOf(context).doneBits) rebuildOf(context).doneBits += io.length;
    },
    sleep: ({ context }) => context.alarm.set(context.stepDue),
    clearAlarm: ({ context }) => context.alarm.clear(),
    endRebuild: ({ context }) => {
      context.health.lost.delete(rebuildOf(context).drive);
      context.health.rebuild = undefined;
    },
    report: ({ context: { world, admission } }, health: "healthy" | "degraded" | "rebuilding" | "broken") => {
      world.observe({ kind: "health", health });
      if (admission)
        world.send(admission, { type: "VOLAC_HEALTH", streamId: NO_STREAM, degraded: health !== "healthy" });
    },
  },
}).createMachine({
  id: "volume",
  context: ({ input }) => {
    const { world, self } = input;
    const health = { lost: new Set<number>(), turn: 0 };
    // A drive that fails takes its queue with it. Those requests are planned again without it.
    const requests: SplitJoin<Io> = new SplitJoin<Io>(world, self, ({ whole, failed }) =>
      failed && whole.file !== self ? submit({ ...input, health, requests }, whole) : finish(world, whole, failed),
    );
    return { ...input, health, requests, alarm: world.alarm({ type: "WAKE", streamId: NO_STREAM }), stepDue: 0 };
  },
  initial: "healthy",
  states: {
    healthy: {},
    assessing: {
      always: [
        { guard: "isWhole", target: "healthy", actions: { type: "report", params: "healthy" } },
        { guard: "isDataLost", target: "broken", actions: "abandonRebuild" },
        { guard: "isRebuilding", target: "rebuilding" },
        { guard: "hasSpare", target: "rebuilding", actions: ["useSpare", "beginRebuild"] },
        { target: "degraded" },
      ],
    },
    degraded: {
      description: "What a lost drive held is worked out from the others.",
      entry: { type: "report", params: "degraded" },
    },
    rebuilding: {
      entry: [{ type: "report", params: "rebuilding" }, "sleep"],
      exit: "clearAlarm",
      on: {
        WAKE: [
          { guard: "isRebuilt", target: "assessing", actions: "endRebuild" },
          { actions: ["noteStepBegun", "rebuildStep"] },
        ],
        IO_FINISH: { guard: "isOwnStep", actions: ["noteStepDone", "sleep"] },
      },
    },
    broken: { description: "Requests for lost data fail.", entry: { type: "report", params: "broken" } },
  },
  on: {
    IO_REQUST: { actions: "submit" },
    IO_FINISH: [{ guard: "isOwnStep" }, { actions: "join" }],
    FLT_DRIVE: [{ guard: "isFailure", target: ".assessing", actions: "loseDrive" }, { actions: "slowDrive" }],
    ...failOnAnyOther,
  },
});
