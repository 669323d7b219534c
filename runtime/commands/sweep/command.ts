import { integer } from "../../../machines/core/parameter.ts";
import type { Place } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import type { LibraryOptions } from "../define-command.ts";
import { defineCommand } from "../define-command.ts";
import type { OptionValues } from "../options.ts";
import { declaredOption, listOption, optional, outOption, readString, switchOption } from "../options.ts";
import { scenarioOptions } from "../scenario-options.ts";

/** Only every `count`-th run, from `index`. A later sweep of the same folder merges the shards. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

function readShard(given: unknown, place: Place): Shard {
  const text = readString(given, place);
  const [index = 0, count = 0] = /^\s*(\d+)\s*\/\s*(\d+)\s*$/.exec(text)?.slice(1).map(Number) ?? [];
  return index < count
    ? { index, count }
    : refuse(place, `there is no shard ${quote(text)}`, "write I/N with I from 0 to N - 1, such as 0/4");
}

const options = {
  ...scenarioOptions,
  jobs: declaredOption(
    integer("--jobs", {
      unset: "one a core",
      min: "1",
      max: "1000",
      help: "how many run at once; with --slurm, the number of shards",
    }),
  ),
  out: outOption("keep each run and the results there, and do only what is missing"),
  shard: optional<Shard, string>("--shard <i/n>", "do only every n-th run, from number i, into --out", readShard),
};

const terminalOptions = {
  list: switchOption("--list", "list the runs, and run nothing"),
  slurm: switchOption("--slurm", "submit the shards as a job array, wait, and merge"),
  sbatch: listOption("--sbatch <option>", "pass an option on to sbatch (repeatable)"),
};

export type SweepRequest = OptionValues<typeof options & typeof terminalOptions>;
export type SweepOptions = LibraryOptions<typeof options>;

export const sweep = defineCommand({
  name: "sweep",
  group: "Answer a question",
  summary: "run a parameter study",
  example: "round-length --out study",
  options,
  terminalOptions,
  load: () => import("./perform.ts"),
  instead: { list: () => import("./list.ts") },
});
