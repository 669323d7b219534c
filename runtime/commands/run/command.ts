import type { Observable, SchedulerLike } from "rxjs";
import { integer, number, time } from "../../../machines/core/parameter.ts";
import type { Delivery, Observed } from "../../kernel/kernel.ts";
import type { LibraryOptions } from "../define-command.ts";
import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { callbackOption, declaredOption, outOption, stringOption, switchOption } from "../options.ts";
import { policiesOption } from "../own-policies.ts";
import { scenarioOptions } from "../scenario-options.ts";

/** What happens in a run, as it happens. Times are in nanoseconds, and both streams complete when the run ends. */
export interface LiveRun {
  readonly observations: Observable<Observed>;
  readonly messages: Observable<Delivery>;
  /** Simulated time in milliseconds, for RxJS's operators: `bufferTime(1000, scheduler)` gives each simulated second. */
  readonly scheduler: SchedulerLike;
}

const options = {
  ...scenarioOptions,
  out: outOption(),
  trace: stringOption("--trace <file>", "write every message as a line of JSON"),
  replayFrom: declaredOption(
    time("--replay-from", { default: "0s", min: "0s", max: "100d", help: "where the report's replay begins" }),
  ),
  reference: switchOption("--reference", "use XState's own interpreter for every transition"),
  policies: policiesOption,
  watch: callbackOption<(live: LiveRun) => void>("gets the live streams before the run begins"),
};

const terminalOptions = {
  inspect: switchOption("--inspect", "show the live machines in a browser, in our own view or in Stately's inspector"),
  speed: declaredOption(
    number("--speed", {
      default: "1",
      min: "1e-9",
      max: "1e9",
      help: "with --inspect: the speed, as a multiple of real time",
    }),
  ),
  port: declaredOption(
    integer("--port", { unset: "a free one", min: "1", max: "65535", help: "with --inspect: the port on 127.0.0.1" }),
  ),
};

export type RunRequest = OptionValues<typeof options & typeof terminalOptions>;
export type SimulateOptions = LibraryOptions<typeof options>;

export const simulate = defineCommand({
  name: "run",
  group: "Answer a question",
  summary: "simulate a scenario, message by message",
  example: "fixture --set Server.CopySpeed=2",
  options,
  terminalOptions,
  load: () => import("./perform.ts"),
});
