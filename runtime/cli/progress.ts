import { SingleBar } from "cli-progress";
import { showCount, showSeconds } from "../support/show.ts";

/** A bar with the time left, on stderr. It shows nothing unless that is a terminal. */
export class Progress {
  private readonly bar: SingleBar | undefined;
  private readonly started: number;

  constructor(noun: string, started = performance.now()) {
    this.started = started;
    const format = `{bar} {count} ${noun}{left}`;
    // Wrapping is left alone, since a killed process could not switch it back on.
    const options = { format, stream: process.stderr, barsize: 30, clearOnComplete: true, linewrap: true };
    this.bar = process.stderr.isTTY
      ? new SingleBar({ ...options, barCompleteChar: "█", barIncompleteChar: "░" })
      : undefined;
  }

  /** `skipped` is the part of `done` that took no time, and so says nothing about the rest. */
  update(done: number, total: number, skipped = 0): void {
    const seconds = (((performance.now() - this.started) / 1000) * (total - done)) / (done - skipped);
    const left = done > skipped ? `, ${showSeconds(Math.ceil(seconds))} left` : "";
    const words = { count: `${showCount(done)} of ${showCount(total)}`, left };
    if (this.bar?.isActive) this.bar.update(done, words);
    else this.bar?.start(total, done, words);
  }

  stop(): void {
    this.bar?.stop();
  }
}
