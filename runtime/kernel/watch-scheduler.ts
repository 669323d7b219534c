import type { SchedulerAction, SchedulerLike } from "rxjs";
import { fromMillis, toMillis } from "../../machines/core/units.ts";
import type { Scheduler, Timer } from "./scheduler.ts";
import { actionFor } from "./scheduler.ts";

/**
 * Simulated time for RxJS's operators, in the milliseconds that they expect. What is scheduled here runs between the
 * model's messages, and neither changes their order nor makes the run any longer.
 */
export class WatchScheduler implements SchedulerLike {
  private readonly scheduler: Scheduler;
  private readonly waiting = new Set<Timer>();

  constructor(scheduler: Scheduler) {
    this.scheduler = scheduler;
  }

  now(): number {
    return toMillis(this.scheduler.frame);
  }

  schedule<State>(work: (this: SchedulerAction<State>, state?: State) => void, delay = 0, state?: State) {
    const { scheduler } = this;
    let own: Timer;
    const noteTimer = () => {
      if (own.ticket >= 0) this.waiting.add(own);
      else this.waiting.delete(own);
      scheduler.watchTimers = this.waiting.size;
    };
    const set = (timer: Timer, after: number) => {
      own = timer;
      scheduler.set(timer, scheduler.frame + fromMillis(after));
      noteTimer();
    };
    const cancel = (timer: Timer) => {
      scheduler.cancel(timer);
      noteTimer();
    };
    function run(this: SchedulerAction<State>, given?: State): void {
      noteTimer();
      work.call(this, given);
    }
    return actionFor(run, set, cancel).schedule(state, delay);
  }
}
