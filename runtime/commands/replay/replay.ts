import { toSeconds } from "../../../machines/core/units.ts";
import { component } from "../../../machines/protocol/host.ts";
import type { FromLayer } from "../../../machines/protocol/io.ts";
import { type PlayedIo, player } from "../../../machines/storage/player/player.ts";
import { faultInjector } from "../../../machines/workload/faults.ts";
import type { Demand } from "../../formats/io-trace/playlist.ts";
import { playlistOf } from "../../formats/io-trace/playlist.ts";
import { type IoTrace, readIoTrace } from "../../formats/io-trace/read-io-trace.ts";
import { Kernel } from "../../kernel/kernel.ts";
import type { Scenario } from "../../scenario/scenario.ts";
import { ComponentLog } from "../../simulation/component-log.ts";
import { tellerFor } from "../../simulation/listeners.ts";
import { refuse } from "../../support/problem.ts";
import { LONGEST_RUN } from "../../support/quantity.ts";
import type { Steps } from "../../support/steps.ts";
import { stepByStep } from "../../support/steps.ts";
import { type Played, type ReplayResult, resultOf } from "./result.ts";
import { rigFor } from "./rig.ts";

const PLAYER = "Player";

export interface ReplayOptions {
  /** The node whose storage is used. The default is the media server. */
  readonly node?: string;
}

/** The arrays have one entry per request, in the file's order. */
export interface Replay extends Pick<Played, "issuedSeconds" | "simulatedSeconds" | "failed"> {
  readonly trace: IoTrace;
  readonly result: ReplayResult;
  readonly measuredSeconds: Float64Array | undefined;
}

/** Plays a trace, or the file of that name, against a scenario's storage. */
export async function replay(
  source: string | IoTrace,
  scenario: Scenario,
  options: ReplayOptions = {},
  caller: Parameters<typeof stepByStep>[1] = {},
): Promise<Replay> {
  const trace = typeof source === "string" ? await readIoTrace(source) : source;
  const { measuredSeconds, ...demand } = trace;
  const played = await stepByStep(play(demand, scenario, options), caller);
  const { issuedSeconds, simulatedSeconds, failed } = played;
  const result = resultOf({ ...trace, warnings: [...scenario.warnings, ...trace.warnings] }, played);
  return { trace, result, issuedSeconds, simulatedSeconds, failed, measuredSeconds };
}

function* play(demand: Demand, scenario: Scenario, { node }: ReplayOptions): Steps<Played> {
  const { hosts, faults, layerOf } = rigFor(demand, scenario, node);
  const playlist = playlistOf(demand, layerOf);
  const kernel = new Kernel(scenario.seed);
  const log = new ComponentLog();
  const noteWork = tellerFor(0, log.listeners);
  const issuedSeconds = new Float64Array(playlist.count);
  const simulatedSeconds = new Float64Array(playlist.count);
  const failed = new Uint8Array(playlist.count);
  let [answered, hasFinished] = [0, false];

  kernel.deliveries.subscribe(({ at, to, message }) => {
    if (to !== PLAYER) return;
    const answer = message as FromLayer;
    const { index, issuedAt } = answer.io as PlayedIo;
    const row = playlist.rowOf(index);
    issuedSeconds[row] = toSeconds(issuedAt);
    simulatedSeconds[row] = toSeconds(at - issuedAt);
    answered++;
    failed[row] = Number(answer.failed);
  });
  kernel.observations.subscribe(({ at, source, observation }) => {
    noteWork(at, source, observation);
    if (observation.kind !== "appFinished") return;
    hasFinished = true;
    kernel.scheduler.endAfterThisInstant();
  });

  const input = { name: PLAYER, address: PLAYER, playlist, follows: false, followers: [] };
  const components = [component("Faults", faultInjector, { faults }), component(PLAYER, player, input)];
  for (const host of [...hosts, { name: "Replay", components }]) kernel.start(host);
  yield* kernel.stepsUntil(LONGEST_RUN, () => ({ done: answered, total: playlist.count, noun: "requests" }));
  kernel.endRun();
  kernel.close();

  const end = kernel.scheduler.frame;
  if (!hasFinished && end < LONGEST_RUN) throw new Error("a request of the trace was never answered");
  if (!hasFinished) {
    refuse({ file: demand.file }, "the replay takes more than 100 days", "use a part of the trace, or faster storage");
  }
  const run = {
    seed: scenario.seed,
    simulatedSeconds: toSeconds(end),
    messages: kernel.messages,
    fingerprint: kernel.fingerprint.toString(),
  };
  return { issuedSeconds, simulatedSeconds, failed, run, components: log.resultAt(end) };
}
