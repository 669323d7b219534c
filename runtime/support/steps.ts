import { setImmediate } from "node:timers/promises";
/** How far some work has come. */
export interface Progress {
  readonly done: number;
  readonly total: number;
  /** What is counted, such as "runs". */
  readonly noun: string;
  /** The part of `done` that an earlier command had done already, and that took no time. */
  readonly reused?: number;
}

/** Long work, which tells its progress between steps and can be paused or given up there. */
export type Steps<Result> = Generator<Progress, Result, void>;

export function atOnce<Result>(steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value;
}

/** Lets the event loop turn between steps. Once the signal is aborted, it rejects with the signal's reason. */
export async function stepByStep<Result>(
  steps: Steps<Result>,
  { signal, onProgress }: { readonly signal?: AbortSignal; onProgress?(progress: Progress): void },
): Promise<Result> {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    onProgress?.(step.value);
    await setImmediate();
    signal?.throwIfAborted();
  }
}
