import { TRAFFIC_CLASSES } from "../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../machines/protocol/link.ts";
import { plural, showPercent, showProbability, showSeconds } from "../../support/show.ts";
import { textTable } from "../../views/terminal/text-table.ts";
import { PROTOCOLS } from "./curves.ts";
import type { Analytic, Bounds, CurvePoint, MacResult, RegionTable } from "./result.ts";

type Show = (value: number) => string;

const showMissRate: Show = (rate) => (rate > 0 && rate < 1e-12 ? "< 1e-12" : showProbability(rate));

const figure = (value: number | null | undefined, show: Show, unstable = false) =>
  unstable ? "unstable" : typeof value === "number" ? show(value) : "-";

const range = (bounds: Bounds | null, show: Show) => (bounds ? `${show(bounds.low)} to ${show(bounds.high)}` : "-");

const atLeast = ({ isLowerBound, unstable }: Analytic) => (isLowerBound && !unstable ? "> " : "");

const curveLines = (traffic: TrafficClass, points: readonly CurvePoint[]) => [
  "",
  `Simulated miss rate of ${traffic.toUpperCase()} traffic, by its load and the protocol`,
  ...textTable(
    [
      ["Load", ...PROTOCOLS],
      ...points.map(({ load, simulated }) => [
        load,
        ...PROTOCOLS.map((one) => figure(simulated[one].missRate, showMissRate, simulated[one].unstable)),
      ]),
    ],
    "  ",
  ),
];

function regionLines({ loads, deadlineSeconds, missRates }: RegionTable): string[] {
  const rows = missRates.map((row, index) => [loads[index] ?? "", ...row.map((rate) => figure(rate, showMissRate))]);
  const everyOther = rows.filter((_, index) => index % 2 === 1);
  return textTable([["Load", ...deadlineSeconds.map(showSeconds)], ...everyOther], "  ");
}

export function summariseMac(result: MacResult): string[] {
  const classes = TRAFFIC_CLASSES.map((traffic) => ({ name: traffic.toUpperCase(), ...result.classes[traffic] }));
  const waits = classes.map(({ name, load, analytic, simulated }) => [
    name,
    load,
    atLeast(analytic) + figure(analytic.meanWaitSeconds, showSeconds, analytic.unstable),
    figure(simulated.meanWaitSeconds, showSeconds, simulated.unstable),
    range(simulated.meanWaitInterval, showSeconds),
  ]);
  const misses = classes.map(({ name, deadlineSeconds, analytic, simulated }) => [
    name,
    showSeconds(deadlineSeconds),
    atLeast(analytic) +
      figure(analytic.missRate, analytic.isLowerBound ? showProbability : showMissRate, analytic.unstable),
    figure(analytic.tail?.missRate, showMissRate),
    figure(analytic.isLowerBound ? null : analytic.upperBound, showMissRate),
    figure(simulated.missRate, showMissRate, simulated.unstable),
    range(simulated.missRateInterval, showMissRate),
  ]);
  const events = `${plural(result.collisions, "collision")}, ${plural(result.preemptions, "preemption")}`;
  return [
    `Shared medium (${result.protocol}), ${showSeconds(result.simulatedSeconds)}: ${showPercent(result.utilisation)} busy, ${events}`,
    ...(classes.every(({ load }) => load === 0) ? ["No load is generated; set Network.rsv.load, for example."] : []),
    "",
    ...textTable([["Mean wait", "Load", "Analysis", "Simulation", "95 % interval"], ...waits]),
    "",
    ...textTable([
      ["Miss rate", "Deadline", "Analysis", "Exponential tail", "Upper bound", "Simulation", "95 % interval"],
      ...misses,
    ]),
    ...(classes.some(({ analytic }) => atLeast(analytic))
      ? ["> marks a lower bound: the analysis knows no collisions, so go by the simulation."]
      : []),
    "",
    `Admissible region of RSV: ${result.classes.rsv.analytic.isLowerBound ? "least " : ""}miss rate by load and deadline (- is unstable)`,
    ...regionLines(result.region.rsv),
    ...TRAFFIC_CLASSES.flatMap((traffic) => (result.curves ? curveLines(traffic, result.curves[traffic]) : [])),
  ];
}
