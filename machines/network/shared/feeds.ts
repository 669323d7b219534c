import { present } from "../../core/chart.ts";
import { exponential, type Random } from "../../core/random.ts";
import type { Nanos } from "../../core/units.ts";
import type { Packet, TrafficClass } from "../../protocol/link.ts";
import type { Feed } from "./messages.ts";
import { type Medium, packetTime } from "./parameters.ts";

/** A message, cut into MAC packets that arrive evenly over its spread. */
export function* piecesOf(packet: Packet, from: Nanos, medium: Medium): Feed {
  const { traffic, station, spread } = present(packet.carriage, "carriage");
  const count = Math.max(1, Math.ceil(packet.length / medium.packet));
  for (let index = 0; index < count; index++) {
    yield {
      traffic,
      station,
      arrivedAt: from + Math.floor((spread * index) / count),
      bits: Math.min(medium.packet, packet.length - index * medium.packet),
      completes: index === count - 1 ? packet : undefined,
    };
  }
}

/** When a packet of the generated TDM load arrives: in the middle of its period. */
export const periodicArrival = (medium: Medium, index: number): Nanos =>
  Math.round(((index + 0.5) * packetTime(medium)) / medium.tdm.load);

/** A class's generated load, which all stations share equally: periodic for TDM, otherwise Poisson. */
export function* generated(traffic: TrafficClass, medium: Medium, random: Random): Feed {
  const gap = packetTime(medium) / medium[traffic].load;
  for (let index = 0, arrivedAt = 0; ; index++) {
    arrivedAt = traffic === "tdm" ? periodicArrival(medium, index) : arrivedAt + exponential(gap, random);
    yield { traffic, station: Math.floor(random() * medium.nodes), arrivedAt, bits: medium.packet };
  }
}
