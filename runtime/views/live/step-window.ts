import type { StreamId } from "../../../machines/protocol/message.ts";
import { NO_STREAM } from "../../../machines/protocol/message.ts";
import type { ActorState, Noted } from "../report/recording.ts";

const SHOWN_STEPS = 120;

const keyOf = (address: string, streamId: StreamId) => `${streamId} ${address}`;

/** The latest steps of a run, and the states in which they found their actors. */
export class StepWindow {
  private noted: Noted[] = [];
  private readonly before: Map<string, string>;

  constructor(states: readonly ActorState[]) {
    this.before = new Map(states.map(([address, streamId, state]) => [keyOf(address, streamId), state]));
  }

  add(step: Noted): void {
    if (this.noted.push(step) === 2 * SHOWN_STEPS) this.trim();
  }

  /** An actor that was not there yet has no state. */
  contents(): { steps: Noted[]; earlier: ActorState<string | undefined>[] } {
    this.trim();
    const earlier = this.noted.flatMap(({ step: { to }, streamId }) =>
      [NO_STREAM, streamId].map((id) => [to, id, this.before.get(keyOf(to, id))] as const),
    );
    return { steps: this.noted, earlier };
  }

  private trim(): void {
    for (const { step, streamId, state, childState } of this.noted.slice(0, -SHOWN_STEPS)) {
      if (childState === undefined) this.before.delete(keyOf(step.to, streamId));
      else this.before.set(keyOf(step.to, streamId), childState);
      this.before.set(keyOf(step.to, NO_STREAM), state);
    }
    this.noted = this.noted.slice(-SHOWN_STEPS);
  }
}
