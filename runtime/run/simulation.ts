import { hostsOf, type Studio } from "../../machines/studio.ts";
import { type Nanos, toSeconds } from "../../machines/units.ts";
import { LONGEST_RUN } from "../input/quantity.ts";
import { Kernel } from "../kernel/kernel.ts";
import { ModuleLog } from "../mdl/module-log.ts";
import { runawayWatch } from "../mdl/runaway.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { ClientLog } from "./client-log.ts";
import { busiestFirst, ComponentLog } from "./component-log.ts";
import type { AppResult, RunResult } from "./result.ts";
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
  private readonly componentLog: ComponentLog;
  private readonly moduleLog: ModuleLog;
  private readonly events: RunResult["events"] = [];
  private readonly apps = new Map<string, AppResult>();

  constructor(scenario: Scenario) {
    this.scenario = scenario;
    this.studio = studioOf(scenario);
    this.kernel = new Kernel(scenario.seed);
    this.clientLog = new ClientLog(this.studio.clients.map(({ id }) => id));
    this.serverLog = new ServerLog(scenario.settings.server.diskRound, scenario.warmup);

    this.componentLog = new ComponentLog(scenario.warmup);

    const { modules } = scenario.modules;
    this.moduleLog = new ModuleLog(modules);
    if (modules.length > 0) {
      const runaway = runawayWatch(modules, scenario.timeLimit !== undefined || this.studio.clients.length > 0);
      this.kernel.observations.subscribe(({ at, source, observation }) => {
        this.moduleLog.note(source, observation);
        this.kernel.failWith(() => runaway(at, source, observation));
      });
    }

    let running = this.studio.clients.length + this.studio.apps.length;
    this.kernel.observations.subscribe(({ at, source, observation }) => {
      this.clientLog.note(at, observation);
      this.serverLog.note(at, source, observation);
      this.componentLog.note(at, source, observation);
      if (observation.kind === "health")
        this.events.push({ seconds: toSeconds(at), component: source, event: observation.health });
      if (observation.kind === "appFinished") {
        const { name, startedAt, bits, failed } = observation;
        const seconds = toSeconds(at - startedAt);
        this.apps.set(name, { seconds, bits, bitRate: seconds > 0 ? bits / seconds : 0, failed });
      }
      const hasEnded = observation.kind === "scriptEnded" || observation.kind === "appFinished";
      if (hasEnded && --running === 0 && scenario.timeLimit === undefined) {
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
    const components = this.componentLog.resultAt(scheduler.frame);
    return {
      format: 1,
      seed: this.scenario.seed,
      simulatedSeconds: toSeconds(scheduler.frame),
      messages,
      fingerprint: fingerprint.toString(),
      server,
      clients,
      components,
      bottleneck: busiestFirst(components)[0]?.[0] ?? null,
      events: this.events,
      apps: Object.fromEntries(this.apps),
      ...this.moduleLog.result(),
      warnings: warningsOn(server, clients, this.studio),
    };
  }
}
