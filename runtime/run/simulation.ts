import { hostsOf, type Studio } from "../../machines/studio.ts";
import { type Nanos, toSeconds } from "../../machines/units.ts";
import { LONGEST_RUN } from "../input/quantity.ts";
import { Kernel } from "../kernel/kernel.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { ClientLog } from "./client-log.ts";
import type { RunResult } from "./result.ts";
import { ServerLog } from "./server-log.ts";
import { studioOf } from "./studio.ts";
import { warningsOn } from "./warnings.ts";

/** One run of a scenario. Subscribe to its kernel's streams, then `run`. */
export class Simulation {
  readonly kernel: Kernel;
  readonly studio: Studio;
  private readonly scenario: Scenario;
  private readonly clientLog: ClientLog;
  private readonly serverLog: ServerLog;

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.studio = studioOf(scenario);
    this.kernel = new Kernel(scenario.seed);
    this.clientLog = new ClientLog(this.studio.clients.map(({ id }) => id));
    this.serverLog = new ServerLog(scenario.settings.server.diskRound, scenario.warmup);

    let scriptsRunning = this.studio.clients.length;
    this.kernel.observations.subscribe(({ at, source, observation }) => {
      this.clientLog.note(at, observation);
      this.serverLog.note(at, source, observation);
      if (observation.kind === "scriptEnded" && --scriptsRunning === 0 && scenario.timeLimit === undefined) {
        this.kernel.scheduler.endAfterThisInstant();
      }
    });
  }

  get limit(): Nanos {
    return this.scenario.timeLimit ?? LONGEST_RUN;
  }

  run(): RunResult {
    for (const host of hostsOf(this.studio)) this.kernel.start(host);
    this.kernel.runUntil(this.limit);
    this.kernel.close();
    return this.result();
  }

  private result(): RunResult {
    const { scheduler, messages, fingerprint } = this.kernel;
    const clients = [...this.clientLog.clients.values()];
    const server = this.serverLog.resultAt(scheduler.frame, clients);
    return {
      format: 1,
      seed: this.scenario.seed,
      simulatedSeconds: toSeconds(scheduler.frame),
      messages,
      fingerprint: fingerprint.toString(),
      server,
      clients,
      warnings: warningsOn(server, clients, this.scenario.settings),
    };
  }
}
