import { present } from "../../core/chart.ts";
import type { Random } from "../../core/random.ts";
import { exponential } from "../../core/random.ts";
import type { Nanos } from "../../core/units.ts";
import type { Packet, TrafficClass } from "../../protocol/link.ts";
import { lengthDrawer, packetRateOf } from "./lengths.ts";
import type { Feed } from "./messages.ts";
import type { Medium } from "./parameters.ts";
import { carrierOf, packetTime } from "./parameters.ts";

/**
 * A message, cut into MAC packets that arrive evenly over its spread. Each begins at a phase of its own, as streams
 * that began in step would otherwise meet in every packet.
 */
export function* piecesOf(
  packet: Pick<Packet, "length" | "carriage">,
  from: Nanos,
  medium: Medium,
  random: Random,
  completes?: Packet,
): Feed {
  const { traffic, station: sender, client, deadline, spread } = present(packet.carriage, "carriage");
  const station = carrierOf(medium, traffic) === "tdm" ? client : sender;
  const count = Math.max(1, Math.ceil(packet.length / medium.packet));
  const phase = count > 1 ? random() : 0;
  for (let index = 0; index < count; index++) {
    yield {
      traffic,
      station,
      deadline,
      arrivedAt: from + Math.floor((spread * (index + phase)) / count),
      bits: Math.min(medium.packet, packet.length - index * medium.packet),
      completes: index === count - 1 ? completes : undefined,
    };
  }
}

/** When a packet of the generated TDM load arrives: in the middle of its period. The stations take turns. */
export const periodicArrival = (medium: Medium, index: number): Nanos =>
  Math.round(((index + 0.5) * packetTime(medium)) / medium.tdm.load);

/** A class's generated load, which all stations share equally: periodic for TDM, otherwise Poisson. */
export function* generated(traffic: TrafficClass, medium: Medium, random: Random): Feed {
  const [gap, drawLength] = [1 / packetRateOf(medium, traffic), lengthDrawer(medium, traffic, random)];
  const most = carrierOf(medium, traffic) === "tdm" ? medium.packet : Infinity;
  for (let index = 0, arrivedAt = 0; ; index++) {
    arrivedAt = traffic === "tdm" ? periodicArrival(medium, index) : arrivedAt + exponential(gap, random);
    const station = traffic === "tdm" ? index % medium.nodes : Math.floor(random() * medium.nodes);
    for (let [left, isSequel] = [drawLength(), false]; left > 0; [left, isSequel] = [left - most, true])
      yield { traffic, station, arrivedAt, bits: Math.min(left, most), isSequel };
  }
}
