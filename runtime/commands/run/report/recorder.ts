import { remembered } from "../../../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../../../machines/core/units.ts";
import { toSeconds } from "../../../../machines/core/units.ts";
import type { StreamId } from "../../../../machines/protocol/message.ts";
import { NO_STREAM } from "../../../../machines/protocol/message.ts";
import type { Observed, Step } from "../../../kernel/kernel.ts";
import type { Simulation } from "../../../simulation/simulation.ts";
import type { LateBlock, Recording } from "../../../views/report/data.ts";
import type { ActorState, Noted } from "../../../views/report/recording.ts";
import { chartsOf, Names, StateReader } from "../../../views/report/recording.ts";

const WINDOW_STEPS = 20_000;
const MOST_LATE_BLOCKS = 100;
const STEPS_BEFORE_LATE = 150;

/** Records a window of the run in full, and the last steps of a stream before each late block. */
export class Recorder {
  private readonly simulation: Simulation;
  private readonly from: Nanos;
  private readonly reader: StateReader;
  private readonly names = new Names();
  private readonly steps: Noted[] = [];
  private readonly recent = new Map<StreamId, Noted[]>();
  private readonly lateBlocks: LateBlock[] = [];
  private initial: ActorState[] | undefined;
  private justLate: Omit<LateBlock, "excerpt"> | undefined;
  private isWholeRun = true;

  constructor(simulation: Simulation, from: Nanos) {
    this.simulation = simulation;
    this.from = from;
    this.reader = new StateReader(simulation);
  }

  note({ at, source, observation }: Observed): void {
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
    const noted = this.reader.note(step);
    if (isInWindow) {
      this.initial ??= this.reader.allStates();
      this.steps.push(noted);
    }
    if (noted.streamId !== NO_STREAM) {
      const recent = remembered(this.recent, noted.streamId, () => []);
      if (recent.push(noted) === 2 * STEPS_BEFORE_LATE) recent.splice(0, STEPS_BEFORE_LATE);
    }
    if (!this.justLate) return;
    const steps = this.recent.get(this.justLate.streamId)?.slice(-STEPS_BEFORE_LATE) ?? [];
    this.lateBlocks.push({ ...this.justLate, excerpt: this.names.excerptOf([], steps) });
    this.justLate = undefined;
  }

  async recording(lateBlocksInAll: number): Promise<Recording> {
    const { names, reader, isWholeRun, lateBlocks } = this;
    const window = names.excerptOf(this.initial ?? reader.allStates(), this.steps);
    const hosts = names.hostsOf(this.simulation);
    return {
      names: names.all,
      hosts,
      charts: await chartsOf(reader.machines),
      window,
      isWholeRun,
      lateBlocks,
      lateBlocksInAll,
    };
  }
}
