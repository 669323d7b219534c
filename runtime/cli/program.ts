import { Command } from "commander";
import type { Parameter } from "../../machines/core/parameter.ts";
import { bufferOptions } from "../commands/buffer/command.ts";
import { mdlOptions } from "../commands/mdl/command.ts";
import { runOptions } from "../commands/run/command.ts";
import { version } from "../support/package.ts";

const JSON_HELP = "print one JSON document and nothing else";

const OUT_HELP = "write the results there";

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

/** Each command's code is loaded only when it is run, which keeps start-up short. */
export function program(): Command {
  const root = new Command("studiosim")
    .description("Simulates a broadcast studio's media server.")
    .version(version())
    .addHelpText("after", "\nExample:\n  studiosim fixture")
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();

  const command = (name: string, description: string, example: string) =>
    root
      .command(name, { isDefault: name === "run" })
      .description(description)
      .addHelpText("after", `\nExample:\n  studiosim ${name} ${example}`);

  const onScenario = (name: string, description: string, example: string) =>
    withScenarioOptions(
      command(name, description, example).argument("<scenario>", "a folder, an ini file or a bundled fixture's name"),
    );

  withDeclared(onScenario("run", "simulate a scenario", "fixture --set Server.CopySpeed=2"), runOptions)
    .option("--out <folder>", OUT_HELP)
    .option("--trace <file>", "write every message as a line of JSON")
    .option("--reference", "use XState's own interpreter for every transition")
    .option("--inspect", "show the live machines in Stately's inspector")
    .action(async (source, options) => (await import("../commands/run/perform.ts")).runCommand(source, options));

  onScenario("plan", "tell how many streams fit, without simulating", "newsroom --verify")
    .option("--verify", "check the statistical count against the films' real block sequences")
    .option("--streams <n>", "also tell what that many streams need")
    .option("--out <folder>", OUT_HELP)
    .option("--codecs", "add a table of the codec presets")
    .action(async (source, options) => (await import("../commands/plan/perform.ts")).planCommand(source, options));

  onScenario("sweep", "run a parameter study", "round-length --out study")
    .option("--list", "list the runs, and run nothing")
    .option("--jobs <n>", "how many run at once (default: one a core); with --slurm, the number of shards")
    .option("--out <folder>", "keep each run and the results there, and do only what is missing")
    .option("--shard <i/n>", "do only every n-th run, from number i, into --out")
    .option("--slurm", "submit the shards as a job array, wait, and merge")
    .option("--sbatch <option>", "pass an option on to sbatch (repeatable)", collect)
    .action(async (source, options) => (await import("../commands/sweep/perform.ts")).sweepCommand(source, options));

  onScenario("check", "validate a scenario, and show each parameter's value and origin", "fixture").action(
    async (source, options) => (await import("../commands/check/perform.ts")).checkCommand(source, options),
  );

  withScenarioOptions(
    command("replay", "play an I/O trace against the storage", "web.iolog --set Server.disk.type=ssd"),
  )
    .argument("<trace>", "a trace from DiskSim, fio, MSR Cambridge or SPC")
    .argument("[scenario]", "the scenario whose storage it runs on")
    .option("--node <name>", "the node whose storage it is, if not the server")
    .option("--out <folder>", OUT_HELP)
    .action(async (trace, source, options) =>
      (await import("../commands/replay/perform.ts")).replayCommand(trace, source, options),
    );

  onScenario("mac", "deadline misses on the shared medium, by analysis and by simulation", "shared-medium")
    .option("--out <folder>", OUT_HELP)
    .action(async (source, options) => (await import("../commands/mac/perform.ts")).macCommand(source, options));

  const buffer = command("buffer", "size a playout buffer, by formula and by simulation", "--buffering-time 7s");
  withDeclared(buffer, bufferOptions);
  withFilmOptions(buffer.argument("[film]", "a video file or trace, for the least wait and buffer at --incoming-rate"))
    .option("--best-effort", "do not send lost blocks again")
    .option("--adapt", "let block and buffer sizes adapt to the network")
    .action(async (file, options) => (await import("../commands/buffer/perform.ts")).bufferCommand(file, options));

  withDeclared(
    command("mdl", "run scripted modules, in simulated time or for real", "caller.xml callee.xml --out logs"),
    mdlOptions,
  )
    .argument("<scripts...>", "files in the Module Definition Language")
    .option("--directory <file>", "the modules' hosts and ports")
    .option("--live", "one process a module, on the wall clock, over TCP")
    .option("--listen <address>", "live: where to listen (default: 127.0.0.1)")
    .option("--host <name>", "live: start only the modules that the directory puts on this host")
    .option("--out <folder>", "write NAME.log.xml there for each module that records")
    .option("--json", JSON_HELP)
    .action(async (files, options) => (await import("../commands/mdl/perform.ts")).mdlCommand(files, options));

  command("machines", "list or draw the statecharts", "--out charts")
    .option("--out <folder>", "write each as SVG, as Mermaid and as source for Stately's editor")
    .option("--json", JSON_HELP)
    .action(async (options) => (await import("../commands/machines/perform.ts")).machinesCommand(options));

  command("init", "start a scenario from a fixture", "my-studio tape-day")
    .argument("<folder>", "a new or empty folder")
    .argument("[fixture]", "the fixture to copy", "paper")
    .action(async (folder, fixture) => (await import("../commands/init/perform.ts")).initCommand(folder, fixture));

  withFilmOptions(command("import", "turn a video file or a frame trace into a film", "news.mp4 --out my-studio/disc"))
    .argument("<file>", "a video file or a frame trace")
    .option("--name <name>", "the film's name")
    .option("--out <folder>", "write NAME.inf and NAME.blocks there")
    .action(async (file, options) => (await import("../commands/import/perform.ts")).importCommand(file, options));

  return root;
}

const withScenarioOptions = (command: Command) =>
  command
    .option("--set <key=value>", "set a parameter, winning over the file (repeatable)", collect)
    .option("--config <name>", "the section of the ini file to use")
    .option("--seed <n>", "the seed of all random streams")
    .option("--json", JSON_HELP);

const withFilmOptions = (command: Command) =>
  command
    .option("--fps <n>", "frames a second, where the file does not say")
    .option("--unit <unit>", "bits or bytes, where the file does not say")
    .option("--gop <n>", "frames in a block")
    .option("--json", JSON_HELP);

function withDeclared(command: Command, options: Record<string, Parameter>): Command {
  for (const { key, kind, help, default: value, unset } of Object.values(options))
    command.option(`${key} <${kind}>`, `${help} (default: ${value ?? unset})`);
  return command;
}
