import { sumOf } from "../../core/sum.ts";
import { type Nanos, SECOND } from "../../core/units.ts";
import { FRAME_BITS, type LinkSettings } from "../../network/link.ts";
import { RPC_BITS } from "../files/nfs-client.ts";

/** The way from the media server to the node with its films. It has no links if that is the server itself. */
export interface Way {
  readonly links: readonly LinkSettings[];
  readonly chunkBits: number;
  readonly readAheadBits: number;
  /** The calls in flight, which the client's slots or the server's threads limit. */
  readonly window: number;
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
