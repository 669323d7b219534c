import { setImmediate, setTimeout } from "node:timers/promises";
import { toNanos, toSeconds } from "../../../machines/core/units.ts";
import type { Simulation } from "../../simulation/simulation.ts";
import type { Control, Status } from "./protocol.ts";

const TICK_MILLISECONDS = 20;
/** The controls are heard between batches. */
const BATCH_TASKS = 200;
const SLOWEST = 1e-9;
const FASTEST = 1e9;

/** Moves a started simulation on at a multiple of the wall clock, or one message at a time. */
export class Pacer {
  private readonly simulation: Simulation;
  private speed: number;
  private phase: Status["phase"] = "waiting";
  private stepsOwed = 0;

  constructor(simulation: Simulation, speed: number) {
    this.simulation = simulation;
    this.speed = speed;
  }

  get status(): Status {
    const { phase, speed } = this;
    const { scheduler, messages } = this.simulation.kernel;
    return { type: "studiosim.status", phase, speed, messages, seconds: toSeconds(scheduler.frame) };
  }

  /** A viewer starts a run that was waiting for one, but does not end a pause. */
  begin(): void {
    if (this.phase === "waiting") this.phase = "running";
  }

  obey(control: Control): void {
    if (this.phase === "ended") return;
    if (control === "faster") this.speed = Math.min(this.speed * 2, FASTEST);
    else if (control === "slower") this.speed = Math.max(this.speed / 2, SLOWEST);
    else {
      this.phase = control === "resume" ? "running" : "paused";
      this.stepsOwed = control === "step" ? this.stepsOwed + 1 : 0;
    }
  }

  async run(stop: AbortSignal, onTick: () => void): Promise<void> {
    const { simulation } = this;
    const { scheduler } = simulation.kernel;
    let goal = scheduler.frame;
    let then = performance.now();
    let hasMore = true;
    try {
      while (hasMore && !stop.aborted) {
        const now = performance.now();
        if (this.phase === "running") {
          goal += toNanos(((now - then) / 1000) * this.speed);
          hasMore = simulation.advance(goal, BATCH_TASKS);
        } else if (this.stepsOwed > 0) hasMore = this.step();
        then = now;
        const isBehind = this.phase === "running" && scheduler.nextTime <= goal;
        // A run that cannot keep up catches up one tick at most, so that slowing it down works at once.
        goal = scheduler.frame + (isBehind ? Math.min(goal - scheduler.frame, this.tick) : 0);
        onTick();
        await (isBehind ? setImmediate() : setTimeout(TICK_MILLISECONDS));
      }
    } finally {
      this.phase = "ended";
      onTick();
    }
  }

  private get tick(): number {
    return toNanos((TICK_MILLISECONDS / 1000) * this.speed);
  }

  /** Runs through the alarms before the next message, and that message. */
  private step(): boolean {
    const { kernel } = this.simulation;
    const before = kernel.messages;
    for (let left = BATCH_TASKS; left > 0 && kernel.messages === before; left--)
      if (!this.simulation.advance(Infinity, 1)) return false;
    if (kernel.messages > before) this.stepsOwed--;
    return true;
  }
}
