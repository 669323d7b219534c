import type { MixShare } from "../../capacity/mix.ts";
import type { Part } from "../../capacity/service-queue.ts";
import { present } from "../../core/chart.ts";
import { sumOf } from "../../core/sum.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import type { LinkSettings } from "../../network/link-settings.ts";
import { FRAME_BITS } from "../../network/link-settings.ts";
import { roundTripOf } from "../../network/tcp/frames.ts";
import { connectionLimitOf, usableShareOf } from "../../network/tcp/limits.ts";
import type { TcpSettings } from "../../network/tcp/parameters.ts";
import type { Hop } from "../../network/topology.ts";
import { inSeries } from "../../network/topology.ts";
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
  /** The members of a bond, or the connections, among which that one deals the files out. */
  readonly lanes?: number;
  readonly chunkBits: number;
  readonly readAheadBits: number;
  /** The calls in flight, which the client's slots or the server's threads limit. */
  readonly window: number;
}

/** A file keeps to one connection, so the streams of few films use fewer than the mount has. */
export function usedConnections(connections: number, mix: readonly MixShare[]): number {
  const rateOf = ({ film, share }: MixShare) => share * film.meanBitRate;
  const shared = mix.filter(({ mode, hasOwnFile }) => mode === "play" && !hasOwnFile);
  const files = new Map<Film, number>();
  for (const part of shared) files.set(part.film, (files.get(part.film) ?? 0) + rateOf(part));
  const heaviest = [...files.values()].sort((a, b) => b - a).slice(0, Math.ceil(files.size / connections));
  const all = sumOf(
    mix.filter(({ mode }) => mode === "play"),
    rateOf,
  );
  return files.size === 0 || all === 0
    ? connections
    : all / (sumOf(heaviest, Number) + (all - sumOf(shared, rateOf)) / connections);
}

/** A route as a mount can use it. What its TCP connections can carry counts as one more link. */
export function linksOf(
  { name, connections, tcp }: MountedWay,
  hops: readonly Hop[],
): Pick<Way, "links" | "part" | "lanes"> {
  const plain = hops.map(({ link }) => link);
  const stages = hops.map(({ cable, link }) => {
    const lanes = Math.min(cable.bond, connections);
    const rate = link.rate * lanes;
    const share = tcp ? usableShareOf(tcp, link, roundTripOf(tcp, inSeries(plain))) / (1 - link.frameLoss) : 1;
    return {
      lanes,
      link: { ...link, rate: rate * share },
      part: { name: cable.name, key: `${cable.key}.rate`, bitRate: rate },
    };
  });
  if (tcp) {
    const one = connectionLimitOf(tcp, plain, `Mount.${name}`, `the TCP connection of the mount ${name}`);
    const part = { ...one, bitRate: connections * one.bitRate };
    stages.push({
      part,
      lanes: connections,
      link: { ...present(plain[0], "link"), rate: part.bitRate, delay: 0, frameLoss: 0 },
    });
  }
  const [slowest] = stages.toSorted((a, b) => a.link.rate - b.link.rate);
  return { links: stages.map(({ link }) => link), part: slowest?.part, lanes: slowest?.lanes };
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
