import { methodOf } from "../../machines/capacity/shortage.ts";
import { sumOf } from "../../machines/core/sum.ts";
import { toSeconds } from "../../machines/core/units.ts";
import { costsCpu } from "../../machines/modules/parameters.ts";
import { MEDIUM } from "../../machines/network/shared/messages.ts";
import type { TrafficClass } from "../../machines/protocol/link.ts";
import type { Studio } from "../../machines/studio-spec.ts";
import { plural, showCount, showProbability } from "../support/show.ts";
import { extrapolationsIn } from "./extrapolation.ts";
import { missedTargets } from "./missed-targets.ts";
import type { ClientResult, RunResult, ServerResult } from "./result.ts";

/** Overloads come in bursts, so an honest run can scatter to twice its promise. */
const CLEAR_FACTOR = 3;
const CLEAR_MARGIN_ROUNDS = 5;
/** Streams this close in a film meet the same scenes together. */
const IN_STEP_ROUNDS = 5;

/** What a reader of the result must not miss. */
export function warningsOn(
  { server, clients, components }: Pick<RunResult, "server" | "clients" | "components">,
  studio: Studio,
): string[] {
  const { missRate } = studio.settings.shared;
  const asked = studio.clients.map(({ id }) => studio.viewerOf(id).missRate ?? missRate);
  const targetOf = (traffic: TrafficClass) => (traffic === "cnt" || asked.length === 0 ? missRate : Math.min(...asked));
  const starved = `GCTL's averaging starved the client of ${plural(server.starvedBlocks, "block")}; raise or unset Server.gctl.lead`;
  const overflows = sumOf(
    clients.flatMap(({ services }) => services),
    (service) => service.overflows,
  );
  return [
    ...extrapolationsIn(studio),
    ...missedTargets((name) => components[MEDIUM]?.counts[name] ?? 0, targetOf),
    ...exceededTarget(server, clients, studio),
    ...(server.starvedBlocks > 0 ? [starved] : []),
    ...(overflows > 0
      ? [`${plural(overflows, "block")} found no room in a playout buffer; raise Client[*].buffer.size`]
      : []),
  ];
}

function exceededTarget(
  server: ServerResult,
  clients: readonly ClientResult[],
  { settings, faults, apps, storage }: Studio,
): string[] {
  const { overloadedRounds, rounds } = server;
  const { errorProbability, diskRound } = settings.server;
  const { target = errorProbability, caveat, countsGlitches } = methodOf(settings.server);
  if (countsGlitches) return [];
  if (overloadedRounds <= CLEAR_FACTOR * target * rounds + (target > 0 ? CLEAR_MARGIN_ROUNDS : 0)) return [];

  const inStep = mostInStep(clients, IN_STEP_ROUNDS * toSeconds(diskRound));
  const causes = [
    caveat,
    faults.some(({ message }) => message.type !== "FLT_VANISH") &&
      "a fault may have taken capacity that had been reserved",
    apps.length > 0 && "applications may share the drives, and admission knows nothing of them",
    storage.nodes.some(({ caches }) =>
      Object.values(caches).some(({ size, hitRatio }) => size && hitRatio === undefined),
    ) && "admission counts on warm caches, and they start empty; a warmup-period leaves that time out",
    costsCpu(settings.cpu) && "a busy CPU may have bunched the requests",
    inStep > Math.max(1, server.peakStreams / 5) &&
      `${showCount(inStep)} streams played the same part of one film together, and admission assumes independent streams`,
  ].filter(Boolean);
  const chance =
    "overloads come in bursts, and this run may be too short or its films too few; try more seeds, or plan --verify";
  const measured = `${showCount(overloadedRounds)} of ${plural(rounds, "round")} were overloaded (${showProbability(overloadedRounds / rounds)})`;
  return [
    `${measured}, which exceeds the overload target of ${showProbability(target)}: ${causes.join("; ") || chance}`,
  ];
}

function mostInStep(clients: readonly ClientResult[], slotSeconds: number): number {
  const counts = new Map<string, number>();
  for (const { film, orderedSeconds, firstBlock } of clients.flatMap(({ services }) => services)) {
    if (firstBlock === null) continue;
    const key = `${Math.floor(orderedSeconds / slotSeconds)} ${firstBlock} ${film}`;
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return [...counts.values()].reduce((most, count) => Math.max(most, count), 0);
}
