import { present } from "../../core/chart.ts";
import type { Random } from "../../core/random.ts";
import { exponential, weightedIndex } from "../../core/random.ts";
import { sumOf } from "../../core/sum.ts";
import type { TrafficClass } from "../../protocol/link.ts";
import type { MeasuredLengths, Medium } from "./parameters.ts";
import { packetTime } from "./parameters.ts";

/** How long a class's generated packets are: all alike, exponential, or as measured. */
export function lengthsOf(medium: Medium, traffic: TrafficClass): MeasuredLengths | "exponential" {
  const measured = medium.measured?.[traffic];
  return (
    measured ??
    (traffic !== "tdm" && medium[traffic].lengths === "exponential"
      ? "exponential"
      : [{ bits: medium.packet, share: 1 }])
  );
}

export function meanBitsOf(medium: Medium, traffic: TrafficClass): number {
  const lengths = lengthsOf(medium, traffic);
  return lengths === "exponential" ? medium.packet : sumOf(lengths, ({ bits, share }) => bits * share);
}

export function lengthDrawer(medium: Medium, traffic: TrafficClass, random: Random): () => number {
  const lengths = lengthsOf(medium, traffic);
  if (lengths === "exponential") return () => Math.max(1, exponential(medium.packet, random));
  const pick =
    lengths.length > 1
      ? weightedIndex(
          lengths.map(({ share }) => share),
          random,
        )
      : () => 0;
  return () => present(lengths[pick()], "length").bits;
}

/** The generated packets of a class in each nanosecond. */
export const packetRateOf = (medium: Medium, traffic: TrafficClass): number =>
  (medium[traffic].load * medium.packet) / meanBitsOf(medium, traffic) / packetTime(medium);
