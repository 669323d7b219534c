import { AsyncLocalStorage } from "node:async_hooks";
import { setTimeout } from "node:timers/promises";
import { config } from "rxjs";
import type { Kernel } from "../../kernel/kernel.ts";
import type { LiveRun } from "./command.ts";

const runs = new AsyncLocalStorage<(error: unknown) => void>();
let watched = 0;
let usersHandler: typeof config.onUnhandledError = null;

function onUnhandledError(error: unknown): void {
  const handler = runs.getStore() ?? usersHandler;
  if (!handler) throw error;
  handler(error);
}

/**
 * Does a run that a library user watches, and rejects if one of their subscribers throws. RxJS catches such an error
 * and reports it from a timer, which would end the process. The timer's async context tells which run it belongs to.
 */
export async function whileWatched<Result>(
  kernel: Kernel,
  watch: (live: LiveRun) => void,
  run: () => Promise<Result>,
): Promise<Result> {
  const errors: unknown[] = [];
  function fail(error: unknown): void {
    errors.push(error);
    kernel.fail(error);
  }
  if (watched++ === 0) [usersHandler, config.onUnhandledError] = [config.onUnhandledError, onUnhandledError];
  let result: Result;
  try {
    result = await runs.run(fail, () => {
      const live = { observations: kernel.observations, messages: kernel.deliveries, scheduler: kernel.watchScheduler };
      Promise.resolve(watch(live)).catch(fail);
      return run();
    });
  } finally {
    // This timer comes after all that RxJS has set.
    await setTimeout(1);
    if (--watched === 0) config.onUnhandledError = usersHandler;
  }
  if (errors.length > 0) throw errors[0];
  return result;
}
