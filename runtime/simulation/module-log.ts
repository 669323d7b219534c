import { present } from "../../machines/core/chart.ts";
import { remembered } from "../../machines/core/containers/remembered.ts";
import { toSeconds } from "../../machines/core/units.ts";
import { addressOf, labelOf, type ModuleSpec } from "../../machines/modules/script.ts";
import { type Letter, type Visit, visitsIn } from "../../machines/protocol/modules.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Totals } from "../../machines/protocol/statistic.ts";
import { quantity } from "../../machines/protocol/statistic.ts";
import { LogHistogram } from "../support/log-histogram.ts";
import type { Percentiles } from "../support/statistics.ts";

export const moduleFigures = {
  received: quantity("count", "Messages that the module received"),
  recorded: quantity("count", "Messages that it wrote to its log"),
  discarded: quantity(
    "count",
    "Its messages for a module that cannot be reached, and those that came to it after $End",
  ),
  cpuSeconds: quantity("s", "The CPU time that it used"),
  waitSeconds: quantity("s", "The time that it waited without a CPU"),
  readBits: quantity("b", "Data that it read"),
  writtenBits: quantity("b", "Data that it wrote or paged out"),
  ioSeconds: quantity("s", "The time that it waited for its storage"),
  peakMemoryBits: quantity("b", "The most memory that it held at once"),
};

export interface ModuleResult extends Totals<typeof moduleFigures> {
  host: string;
}

export interface PathResult {
  /** Each module that the messages passed, and the name under which they left it. */
  readonly steps: readonly string[];
  /** The sum of the service times along the way. The percentiles are right to 2 %. */
  readonly delaySeconds: Percentiles;
  /** Each module's share of that delay. */
  readonly shares: Record<string, number>;
}

const MOST_STEPS = 16;
const MOST_PATHS = 1000;

/** Gathers what the modules did, and the delay along each path that their messages took. */
export class ModuleLog {
  private readonly modules: Map<string, { label: string; totals: ModuleResult }>;
  private readonly paths = new Map<string, { steps: string[]; delays: LogHistogram; spent: Map<string, number> }>();

  private readonly heldBits = new Map<string, number>();

  constructor(modules: readonly ModuleSpec[], directory: readonly Pick<ModuleSpec, "module">[] = modules) {
    const entryOf = (spec: ModuleSpec) => ({
      label: labelOf(spec, directory),
      totals: {
        host: spec.host,
        received: 0,
        recorded: 0,
        discarded: 0,
        cpuSeconds: 0,
        waitSeconds: 0,
        readBits: 0,
        writtenBits: 0,
        ioSeconds: 0,
        peakMemoryBits: 0,
      },
    });
    this.modules = new Map(modules.map((spec) => [addressOf(spec), entryOf(spec)]));
  }

  note(source: string, observation: Observation): void {
    switch (observation.kind) {
      case "mdlReceived":
        this.totalsOf(source).received++;
        break;
      case "mdlDiscarded":
        this.totalsOf(source).discarded++;
        break;
      case "mdlSpent":
        this.totalsOf(source)[observation.on === "cpu" ? "cpuSeconds" : "waitSeconds"] += toSeconds(observation.time);
        break;
      case "mdlMoved":
        this.totalsOf(source)[observation.write ? "writtenBits" : "readBits"] += observation.bits;
        this.totalsOf(source).ioSeconds += toSeconds(observation.time);
        break;
      case "mdlHeld": {
        const held = (this.heldBits.get(source) ?? 0) + observation.bits;
        this.heldBits.set(source, held);
        this.totalsOf(source).peakMemoryBits = Math.max(held, this.totalsOf(source).peakMemoryBits);
        break;
      }
      case "mdlRecorded":
        this.totalsOf(source).recorded++;
        this.notePath(observation);
        break;
      case "mdlPathEnded":
        this.notePath(observation);
        break;
    }
  }

  result(): { modules: Record<string, ModuleResult>; paths: PathResult[] } {
    const paths = [...this.paths.values()].map(({ steps, delays, spent }) => {
      const total = [...spent.values()].reduce((sum, time) => sum + time, 0);
      const shares = Object.fromEntries([...spent].map(([module, time]) => [module, total > 0 ? time / total : 0]));
      return { steps, delaySeconds: delays.percentiles() as Percentiles, shares };
    });
    return {
      modules: Object.fromEntries([...this.modules.values()].map(({ label, totals }) => [label, totals])),
      paths,
    };
  }

  private totalsOf(source: string): ModuleResult {
    return present(this.modules.get(source), "such module").totals;
  }

  private notePath({ letter, visit }: { letter: Letter; visit: Visit }): void {
    if (letter.name.startsWith("$")) return;
    const visits = [...visitsIn(letter.history), visit];
    const all = visits
      .map(({ module, message }) => `${module} ${message}`)
      .filter((step, index, steps) => step !== steps[index - 1]);
    const steps = all.length > MOST_STEPS ? [...all.slice(0, MOST_STEPS), "…"] : all;
    const key = this.paths.size < MOST_PATHS || this.paths.has(steps.join("\n")) ? steps : ["other paths"];
    const path = remembered(this.paths, key.join("\n"), () => ({
      steps: key,
      delays: new LogHistogram(),
      spent: new Map<string, number>(),
    }));
    path.delays.add(toSeconds(visits.reduce((sum, { service }) => sum + service, 0)));
    for (const { module, service } of visits) path.spent.set(module, (path.spent.get(module) ?? 0) + service);
  }
}
