import { type SchedulerAction, Subscription, VirtualTimeScheduler } from "rxjs";
import { Queue } from "../../machines/core/containers/queue.ts";
import type { Nanos } from "../../machines/core/units.ts";
import { fromMillis } from "../../machines/core/units.ts";
import { Heap, type Timed } from "./heap.ts";

export interface Task {
  run(): void;
}

/** A task at a time. It can be set again and again, and cancelled. */
export class Timer implements Timed {
  order = -1;
  ticket = -1;
  readonly task: Task;

  constructor(task: Task) {
    this.task = task;
  }
}

/** A timer that is due at once, unless it is set again or cancelled before its turn. */
class Ring implements Task {
  private readonly timer: Timer;
  private readonly order: number;

  constructor(timer: Timer) {
    this.timer = timer;
    this.order = timer.order;
  }

  run(): void {
    if (this.timer.order === this.order) this.timer.task.run();
  }
}

/** RxJS's form of a timer: work that can schedule itself again, until it is unsubscribed. */
export function actionFor<State>(
  work: (this: SchedulerAction<State>, state?: State) => void,
  set: (timer: Timer, delay: number) => void,
  cancel: (timer: Timer) => void,
): SchedulerAction<State> {
  let nextState: State | undefined;
  const timer = new Timer({ run: () => work.call(action, nextState) });
  const action: SchedulerAction<State> = Object.assign(new Subscription(() => cancel(timer)), {
    schedule: (state?: State, delay = 0) => {
      nextState = state;
      if (!action.closed) set(timer, delay);
      return action;
    },
  });
  return action;
}

/**
 * RxJS's virtual time over a heap, with one frame to the nanosecond. Work runs in order of
 * time, then of scheduling.
 */
export class Scheduler extends VirtualTimeScheduler {
  private readonly timers = new Heap<Timer>();
  /** Most messages take no time, and skip the heap. Whatever it holds for this instant was scheduled before them. */
  private readonly immediate = new Queue<Task>();
  private halted = false;
  /** How many of the timers belong to watchers. Those never keep a run going. */
  watchTimers = 0;

  /** For XState, whose `after` counts in milliseconds. */
  readonly clock = {
    setTimeout: (run: () => void, millis: number) => this.setTimeout(run, fromMillis(millis)),
    clearTimeout: (timer: Timer) => this.cancel(timer),
  };

  get pending(): number {
    return this.timers.size - this.watchTimers + this.immediate.length;
  }

  /** Runs a task after `delay`, with no way to cancel it. */
  post(task: Task, delay: Nanos): void {
    if (delay === 0) this.immediate.push(task);
    else this.set(new Timer(task), this.frame + delay);
  }

  /** A timer set for infinity never rings, and does not keep the run alive. */
  set(timer: Timer, at: Nanos): void {
    this.cancel(timer);
    if (at === Infinity) return;
    if (!Number.isInteger(at)) throw new Error(`${at} is not a time in whole nanoseconds`);
    timer.order = ++this.index;
    if (at > this.frame) this.timers.add(timer, at);
    else this.immediate.push(new Ring(timer));
  }

  cancel(timer: Timer): void {
    timer.order = -1;
    if (timer.ticket >= 0) this.timers.remove(timer);
  }

  setTimeout(run: () => void, delay: Nanos): Timer {
    const timer = new Timer({ run });
    this.set(timer, this.frame + delay);
    return timer;
  }

  override schedule<State>(work: (this: SchedulerAction<State>, state?: State) => void, delay = 0, state?: State) {
    return actionFor(
      work,
      (timer, after) => this.set(timer, this.frame + Math.round(after)),
      (timer) => this.cancel(timer),
    ).schedule(state, delay);
  }

  override flush(): void {
    this.runUntil(this.maxFrames);
  }

  /** Runs everything due up to and including `limit`, or only `mostTasks` of it. Time moves on to the limit only if there is work beyond it. */
  runUntil(limit: Nanos, mostTasks = Infinity): void {
    const { timers, immediate } = this;
    for (let left = mostTasks; left > 0 && !this.halted; left--) {
      if (immediate.length > 0 && timers.firstTime > this.frame) {
        (immediate.shift() as Task).run();
        continue;
      }
      const timer = timers.first;
      if (timer === undefined || this.pending === 0) return;
      const end = Math.min(limit, this.maxFrames);
      const at = timers.firstTime;
      this.frame = Math.max(this.frame, Math.min(at, end));
      if (at > end) return;
      timers.remove(timer);
      timer.task.run();
    }
  }

  /** When the next task is due; infinite if the run is over. */
  get nextTime(): Nanos {
    if (this.halted || this.pending === 0) return Infinity;
    const at = this.immediate.length > 0 ? this.frame : this.timers.firstTime;
    return at > this.maxFrames ? Infinity : at;
  }

  /** Lets what is due now finish, but time go no further. */
  endAfterThisInstant(): void {
    this.maxFrames = this.frame;
  }

  /** Ends the run once the task in hand is done. */
  halt(): void {
    this.halted = true;
  }
}
