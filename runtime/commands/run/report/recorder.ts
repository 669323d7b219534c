import type { AnyMachineSnapshot, AnyStateMachine, StateValue } from "xstate";
import { remembered } from "../../../../machines/core/containers/remembered.ts";
import { type Nanos, toSeconds } from "../../../../machines/core/units.ts";
import type { Message } from "../../../../machines/protocol/message.ts";
import { NO_STREAM, type StreamId } from "../../../../machines/protocol/message.ts";
import { childId, streamOf } from "../../../../machines/protocol/stream-manager.ts";
import type { Observed, Step } from "../../../kernel/kernel.ts";
import type { Simulation } from "../../../simulation/simulation.ts";
import { showParameters } from "../../../views/brief.ts";
import { svgOf } from "../../../views/charts/svg.ts";
import { type Excerpt, type LateBlock, NOBODY, type RecordedStep, type Recording } from "../../../views/report/data.ts";

const WINDOW_STEPS = 20_000;
const MOST_LATE_BLOCKS = 100;
const STEPS_BEFORE_LATE = 150;
const MOST_LETTERS = 200;

const leavesOf = (value: StateValue): string[] =>
  typeof value === "string"
    ? [value]
    : Object.entries(value).flatMap(([key, inner = {}]) => {
        const leaves = leavesOf(inner);
        return leaves.length === 0 ? key : leaves.map((leaf) => `${key}.${leaf}`);
      });

/** A step whose message is put into words only if the report keeps it. */
type Noted = readonly [step: WithoutLast<RecordedStep>, message: Message];
type WithoutLast<Row> = Row extends readonly [...infer Head, unknown] ? Head : never;

/** Records a window of the run in full, and the last steps of a stream before each late block. */
export class Recorder {
  private readonly simulation: Simulation;
  private readonly from: Nanos;
  private readonly names = new Map<string, number>();
  private readonly states = new Map<AnyStateMachine, Map<string, number>>();
  private readonly steps: Noted[] = [];
  private readonly recent = new Map<StreamId, Noted[]>();
  /** A playout buffer's alarm names no stream, but belongs to the one that it shows. */
  private readonly showing = new Map<string, StreamId>();
  private readonly lateBlocks: LateBlock[] = [];
  private initial: Excerpt["initial"] | undefined;
  private justLate: Omit<LateBlock, "excerpt"> | undefined;
  private isWholeRun = true;

  constructor(simulation: Simulation, from: Nanos) {
    this.simulation = simulation;
    this.from = from;
  }

  note({ at, source, observation }: Observed): void {
    if (observation.kind === "pictureStarted") this.showing.set(source, observation.streamId);
    if (observation.kind === "serviceEnded") this.recent.delete(observation.streamId);
    if (
      observation.kind !== "stalled" ||
      observation.wasCutShort ||
      at < this.from ||
      this.lateBlocks.length === MOST_LATE_BLOCKS
    )
      return;
    const { streamId, stall } = observation;
    this.justLate = { seconds: toSeconds(at), stallSeconds: toSeconds(stall), streamId, viewer: source };
  }

  step(step: Step): void {
    const isInWindow = step.at >= this.from && this.steps.length < WINDOW_STEPS;
    this.isWholeRun &&= isInWindow;
    if (!isInWindow && this.lateBlocks.length === MOST_LATE_BLOCKS) return;
    const streamId = step.message.streamId || (this.showing.get(step.to) ?? NO_STREAM);
    const recorded = [this.record(step, streamId), step.message] as const;
    if (isInWindow) {
      this.initial ??= this.allStates();
      this.steps.push(recorded);
    }
    if (streamId !== NO_STREAM) {
      const recent = remembered(this.recent, streamId, () => []);
      if (recent.push(recorded) === 2 * STEPS_BEFORE_LATE) recent.splice(0, STEPS_BEFORE_LATE);
    }
    if (!this.justLate) return;
    const steps = this.recent.get(this.justLate.streamId)?.slice(-STEPS_BEFORE_LATE) ?? [];
    this.lateBlocks.push({ ...this.justLate, excerpt: { initial: [], steps: this.worded(steps) } });
    this.justLate = undefined;
  }

  async recording(lateBlocksInAll: number): Promise<Recording> {
    const initial = this.initial ?? this.allStates();
    const steps = this.worded(this.steps);
    const hosts = this.simulation.hosts.map(({ name, components }) => ({
      name,
      addresses: components.map(({ address }) => this.indexOf(address)),
    }));
    const charts = await Promise.all(
      [...this.states.keys()].map(async (machine) => [machine.id, await svgOf(machine)]),
    );
    return {
      names: [...this.names.keys()],
      hosts,
      charts: Object.fromEntries(charts),
      window: { initial, steps },
      isWholeRun: this.isWholeRun,
      lateBlocks: this.lateBlocks,
      lateBlocksInAll,
    };
  }

  private worded(steps: readonly Noted[]): RecordedStep[] {
    return steps.map(([step, message]) => [...step, this.indexOf(showParameters(message).slice(0, MOST_LETTERS))]);
  }

  private record({ at, from, to, message: { type, block } }: Step, streamId: StreamId): Noted[0] {
    const snapshot = this.snapshotAt(to);
    const child = snapshot.children[childId(streamId)];
    return [
      toSeconds(at),
      from === undefined ? NOBODY : this.indexOf(from),
      this.indexOf(to),
      this.indexOf(type),
      streamId,
      this.stateOf(snapshot),
      child ? this.stateOf(child.getSnapshot()) : NOBODY,
      block ?? null,
    ];
  }

  private allStates(): Excerpt["initial"] {
    const addresses = this.simulation.hosts.flatMap(({ components }) => components.map(({ address }) => address));
    return addresses.flatMap((address) => {
      const snapshot = this.snapshotAt(address);
      const children = Object.keys(snapshot.children).map((id) => [streamOf(id), snapshot.children[id].getSnapshot()]);
      return [[NO_STREAM, snapshot], ...children].map(
        ([streamId, actor]) => [this.indexOf(address), streamId, this.stateOf(actor)] as const,
      );
    });
  }

  private snapshotAt(address: string): AnyMachineSnapshot {
    return this.simulation.kernel.actorAt(address).getSnapshot();
  }

  private stateOf({ machine, value }: AnyMachineSnapshot): number {
    const leaves = typeof value === "string" ? value : leavesOf(value).join(" ");
    const known = remembered(this.states, machine, () => new Map<string, number>());
    return remembered(known, leaves, () => this.indexOf(`${machine.id} ${leaves}`));
  }

  private indexOf(name: string): number {
    return remembered(this.names, name, () => this.names.size);
  }
}
