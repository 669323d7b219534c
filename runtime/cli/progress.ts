import { SingleBar } from "cli-progress";
import { showCount, showSeconds } from "../support/show.ts";
import type { Progress } from "../support/steps.ts";

/** A bar with the time left, on stderr. */
export class ProgressBar {
  private readonly started: number;
  private readonly bar = new SingleBar({
    format: "{bar} {count}{left}",
    stream: process.stderr,
    barsize: 30,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    // Wrapping is left alone, since a killed process could not switch it back on.
    linewrap: true,
  });

  constructor(started: number) {
    this.started = started;
  }

  update({ done, total, noun, reused = 0 }: Progress): void {
    const seconds = (((performance.now() - this.started) / 1000) * (total - done)) / (done - reused);
    const left = done > reused ? `, ${showSeconds(Math.ceil(seconds))} left` : "";
    const words = { count: `${showCount(done)} of ${showCount(total)} ${noun}`, left };
    if (this.bar.isActive) this.bar.update(done, words);
    else this.bar.start(total, done, words);
  }

  stop(): void {
    this.bar.stop();
  }
}
