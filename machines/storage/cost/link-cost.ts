import type { Part } from "../../capacity/service-queue.ts";
import { present } from "../../core/chart.ts";
import { sumOf } from "../../core/sum.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { LinkSettings } from "../../network/link-settings.ts";
import { FRAME_BITS } from "../../network/link-settings.ts";
import { roundTripOf } from "../../network/tcp/frames.ts";
import { connectionLimitOf, usableShareOf } from "../../network/tcp/limits.ts";
import type { TcpSettings } from "../../network/tcp/parameters.ts";
import type { Hop } from "../../network/topology.ts";
import { inSeries, membersUsedBy } from "../../network/topology.ts";
import { RPC_BITS } from "../files/nfs-client.ts";

interface MountedWay {
  readonly name: string;
  readonly connections: number;
  readonly tcp: TcpSettings | undefined;
}

/** The way from the media server to the node with its films. It has no links if that is the server itself. */
export interface Way {
  readonly links: readonly LinkSettings[];
  /** The slowest of them. */
  readonly part?: Part;
  readonly chunkBits: number;
  readonly readAheadBits: number;
  /** The calls in flight, which the client's slots or the server's threads limit. */
  readonly window: number;
  /** That limit, by name. */
  readonly slots?: Part;
}

/** A route as a mount can use it. What its TCP connections can carry counts as one more link. */
export function linksOf({ name, connections, tcp }: MountedWay, hops: readonly Hop[]): Pick<Way, "links" | "part"> {
  const plain = hops.map(({ link }) => link);
  const stages = hops.map(({ cable, link }) => {
    const rate = link.rate * membersUsedBy(connections, cable);
    const share = tcp ? usableShareOf(tcp, link, roundTripOf(tcp, inSeries(plain))) / (1 - link.frameLoss) : 1;
    return {
      link: { ...link, rate: rate * share },
      part: { name: cable.name, key: `${cable.key}.rate`, bitRate: rate },
    };
  });
  if (tcp) {
    const one = connectionLimitOf(tcp, plain, `Mount.${name}`, `the TCP connection of the mount ${name}`);
    const part = { ...one, bitRate: connections * one.bitRate };
    stages.push({ part, link: { ...present(plain[0], "link"), rate: part.bitRate, delay: 0, frameLoss: 0 } });
  }
  const [slowest] = stages.toSorted((a, b) => a.link.rate - b.link.rate);
  return { links: stages.map(({ link }) => link), part: slowest?.part };
}

/** What the calls in flight can carry if none of them has to wait. */
export function slotRateOf({ links, chunkBits, window }: Way): number {
  const roundTrip = sumOf(links, ({ delay, rate }) => 2 * delay + (chunkBits * SECOND) / rate);
  return (window * chunkBits * SECOND) / roundTrip;
}

/**
 * How much the two directions carry together, relative to one alone. A round's reads take all slots, and its writes wait
 * behind them, so the two overlap only by the data that the slots hold beyond what is on the wire.
 */
export function duplexOf({ links, chunkBits, window }: Way, diskRound: Nanos): number {
  const held = (window * chunkBits * SECOND) / Math.min(...links.map(({ rate }) => rate));
  return 1 + Math.min(1, Math.max(0, held - sumOf(links, ({ delay }) => 2 * delay)) / diskRound);
}

/** The time that data takes of the slowest link, with what is lost sent again, or of the window if that is tighter. */
export function linkTimeOf({ links, chunkBits, window }: Way, length: number): Nanos {
  const calls = Math.max(1, Math.ceil(length / chunkBits));
  const times = links.map(({ rate, frameLoss }) => ((length + RPC_BITS * calls) * SECOND) / (rate * (1 - frameLoss)));
  const inFlight = sumOf(times, Number) + calls * sumOf(links, ({ delay }) => 2 * delay);
  return Math.max(inFlight / window, ...times);
}

/** What the way there and back takes once a round: delays, and one call stored, forwarded and repaired on each link. */
export function latencyOf({ links, chunkBits }: Way, diskRound: Nanos): Nanos {
  const slowest = Math.min(...links.map(({ rate }) => rate));
  const longestCall = Math.min(chunkBits, (slowest * diskRound) / SECOND / 20);
  return links.reduce((time, { rate, delay, frameLoss, retransmit }) => {
    const tries = frameLoss > 0 ? Math.log(1e-6 / Math.ceil(longestCall / FRAME_BITS)) / Math.log(frameLoss) : 0;
    return time + 2 * delay + (longestCall * SECOND) / rate + Math.ceil(tries) * retransmit;
  }, 0);
}
