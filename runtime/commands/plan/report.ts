import { admissionMethods, METHODS } from "../../../machines/capacity/admission/methods.ts";
import type { Capacity } from "../../../machines/capacity/stream-count.ts";
import type { Report } from "../../views/report/data.ts";
import { traceOf } from "../../views/report/downsampled.ts";
import type { PlanResult } from "./result.ts";
import { summarisePlan } from "./text.ts";
import { planVerdict } from "./verdict.ts";

const MOST_POINTS = 30;
/** Below this, a convolution's result is its rounding. */
const LEAST_PROBABILITY = 1e-12;

/** Counts from where overloads become likely enough to draw, to a little past the highest method. */
function countsFor(capacity: Capacity, { streams }: PlanResult): number[] {
  const [statistical, highest] = [
    Math.min(streams.statistical, streams.mean),
    Math.max(1, ...Object.values(streams).filter(Number.isFinite)),
  ];
  if (statistical === Infinity) return [];
  const margin = Math.max(2, Math.abs(highest - statistical));
  const first = Math.max(1, streams.deterministic, statistical - 1.5 * margin);
  const step = Math.ceil((highest + margin / 2 - first) / MOST_POINTS);
  const counts = Array.from({ length: MOST_POINTS + 1 }, (_, index) => Math.floor(first) + index * step);
  return capacity.overloadProbability(highest) > 0 ? counts.filter((count) => count <= highest + margin) : counts;
}

export function planReport(name: string, plan: PlanResult, capacity: Capacity): Report {
  const counts = countsFor(capacity, plan);
  const estimates = METHODS.map((method) => admissionMethods[method]).filter(({ estimate }) => estimate);
  const curve = (probabilityAt: (streams: number) => number) =>
    traceOf(counts.map((count) => [count, probabilityAt(count)] as const).filter(([, y]) => y >= LEAST_PROBABILITY));
  return {
    title: `Plan for ${name}`,
    verdict: planVerdict(plan),
    warnings: plan.warnings,
    summary: summarisePlan(plan).join("\n"),
    sections: [
      {
        title: "Risk against load",
        note:
          "The probability of an overloaded disk round. The statistical method keeps the exact one (by convolution) within the target; the Gaussian method goes by its own estimate. " +
          "The upright lines are the counts that each method admits, which memory or the network may limit before the disk does.",
        traces: {
          convolution: curve((streams) => capacity.overloadProbability(streams)),
          ...Object.fromEntries(
            estimates.map(({ title, estimate }) => [
              title,
              curve((streams) => capacity.overloadProbability(streams, estimate)),
            ]),
          ),
        },
        figures: [
          {
            title: "Overload probability",
            x: { label: "Streams", unit: "count" },
            y: { label: "P(a round is overloaded)", log: true },
            series: [
              { label: "Convolution", trace: "convolution", style: "curve" },
              ...estimates.map(({ title }) => ({ label: `${title} estimate`, trace: title, style: "curve" as const })),
            ],
            rules: [
              { label: "Overload target", axis: "y", at: plan.promisedProbability },
              ...METHODS.filter((method) => plan.streams[method] < Infinity).map((method) => {
                const at = plan.streams[method];
                return { label: `${admissionMethods[method].title}: ${at}`, axis: "x" as const, at };
              }),
            ],
          },
        ],
      },
    ],
  };
}
