import { type Nanos, SECOND } from "../../core/units.ts";
import { FRAME_BITS, type LinkSettings } from "../../network/link.ts";
import { RPC_BITS } from "../files/nfs.ts";

/** The way from the media server to the node with its films. It has no links if that is the server itself. */
export interface Way {
  readonly links: readonly LinkSettings[];
  readonly chunkBits: number;
}

/** The time that a request takes of the slowest link, with what is lost sent again. */
export function linkTimeOf({ links, chunkBits }: Way, length: number): Nanos {
  const bits = length + RPC_BITS * Math.max(1, Math.ceil(length / chunkBits));
  return Math.max(0, ...links.map(({ rate, frameLoss }) => (bits * SECOND) / (rate * (1 - frameLoss))));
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
