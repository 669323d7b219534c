import type { AnyStateMachine, SnapshotFrom } from "xstate";
import type { Message } from "../../../machines/protocol/message.ts";
import { NO_STREAM } from "../../../machines/protocol/message.ts";
import { disksOf } from "../../../machines/storage/layout.ts";
import { volumeAddressOf } from "../../../machines/storage/stack.ts";
import type { volume as volumeMachine } from "../../../machines/storage/volume/volume.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import { plural, showCount } from "../../support/show.ts";
import { chartsOf, Names, StateReader } from "../report/recording.ts";
import { picturedNodeOf, pictureOf } from "../report/subject.ts";
import type { Frame, Status } from "./protocol.ts";
import { StepWindow } from "./step-window.ts";

const LEAST_MILLISECONDS_APART = 100;
/** Describing thousands of actors takes long, and must leave time for the run. */
const IDLE_TO_BUSY = 4;

/** Makes frames of a run for the replay's components. */
export class LiveFeed {
  private readonly simulation: Simulation;
  private readonly send: (frame: Frame) => void;
  private readonly reader: StateReader;
  private readonly charted = new Set<AnyStateMachine>();
  private readonly volume: string;
  private readonly drives: number;
  private window: StepWindow | undefined;
  private streams = 0;
  private glitches = 0;
  private refused = 0;
  private aborted = 0;
  private dueAt = 0;
  private lastStatus = "";
  private sending = Promise.resolve();

  constructor(simulation: Simulation, send: (frame: Frame) => void) {
    const { kernel, scenario } = simulation;
    const node = picturedNodeOf(scenario);
    this.simulation = simulation;
    this.send = send;
    this.reader = new StateReader(simulation);
    this.volume = volumeAddressOf(node.name);
    this.drives = disksOf(node);
    kernel.watch(kernel.steps, {
      next: (step) => {
        this.window ??= new StepWindow(this.reader.allStates());
        this.window.add(this.reader.note(step));
      },
    });
    kernel.watch(kernel.observations, {
      next: ({ observation }) => {
        if (observation.kind === "reservations") this.streams = observation.streams;
        if (observation.kind === "stalled" || observation.kind === "blockLost") this.glitches++;
        if (observation.kind === "service" && observation.outcome === "rejected") this.refused++;
        if (observation.kind === "serviceAborted") this.aborted++;
      },
    });
  }

  /** Fails the first drive of the pictured volume that still works. */
  failDrive(): void {
    const { kernel } = this.simulation;
    const drive = [...Array(this.drives).keys()].find((one) => !this.failedDrives.has(one));
    const port = kernel.portAt(this.volume);
    if (drive === undefined || !port.actor) return;
    const fault: Message & { drive: number } = { type: "FLT_DRIVE", streamId: NO_STREAM, drive };

    kernel.portAt("Faults").send(this.volume, fault);
    // Also while the run is paused.
    this.simulation.advance(kernel.scheduler.frame);
  }

  /** For a new viewer, who has none of the charts. */
  beginAnew(): void {
    this.charted.clear();
    this.lastStatus = "";
  }

  /** Sends a frame if anything has changed and one is due. */
  tick(status: Status, verdict?: string): Promise<void> {
    const [start, seen] = [performance.now(), JSON.stringify([status, verdict])];
    if (seen === this.lastStatus || (start < this.dueAt && status.phase === "running")) return this.sending;
    this.lastStatus = seen;
    const frame = this.frameOf(status, verdict);
    const fresh = this.reader.machines.filter((machine) => !this.charted.has(machine));
    for (const machine of fresh) this.charted.add(machine);
    this.dueAt = performance.now() + Math.max(LEAST_MILLISECONDS_APART, IDLE_TO_BUSY * (performance.now() - start));
    this.sending = this.sending.then(async () => this.send({ ...frame, charts: await chartsOf(fresh) }));
    return this.sending;
  }

  /** A spare counts as failed until it is rebuilt. */
  private get failedDrives(): ReadonlySet<number> {
    const snapshot: SnapshotFrom<typeof volumeMachine> | undefined = this.simulation.kernel
      .portAt(this.volume)
      .actor?.getSnapshot();
    return snapshot?.context.dispatcher.lost ?? new Set();
  }

  private frameOf(status: Status, verdict: string | undefined): Omit<Frame, "charts"> {
    const { simulation, streams, glitches, refused, aborted, failedDrives, volume: address } = this;
    const [names, states] = [new Names(), this.reader.allStates()];
    const state = states.find(([one]) => one === address)?.[2].replace(/^\S+ /, "");
    const { steps = [], earlier = [] } = this.window?.contents() ?? {};
    const window = { ...names.excerptOf(states, steps), earlier: names.statesOf(earlier) };
    const hosts = names.hostsOf(simulation);
    const trouble = [
      plural(glitches, "glitch", "glitches"),
      ...(refused > 0 ? [`${showCount(refused)} refused`] : []),
      ...(aborted > 0 ? [`${showCount(aborted)} aborted`] : []),
    ];
    const system = pictureOf(simulation.scenario, {
      failedDrives: failedDrives.size,
      inTrouble: [
        ...(failedDrives.size > 0 ? (["storage"] as const) : []),
        ...(glitches + refused + aborted > 0 ? (["viewers"] as const) : []),
      ],
      figures: { storage: state, server: plural(streams, "stream"), viewers: trouble.join(", ") },
    });
    const volume =
      state === undefined ? undefined : { address, state, hasDriveToFail: failedDrives.size < this.drives };
    return { type: "frame", status, names: names.all, hosts, window, system, volume, verdict };
  }
}
