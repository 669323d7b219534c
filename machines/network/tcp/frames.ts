import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import type { Route } from "../../protocol/link.ts";
import { FRAME_BITS } from "../link-settings.ts";

/** IP and TCP with timestamps, and Ethernet with its preamble and gap, in bytes. */
const HEADERS = { withinMtu: 52, aroundMtu: 38 };

type Frames = { readonly mtu: number };

export const segmentBitsOf = ({ mtu }: Frames): number => 8 * (mtu - HEADERS.withinMtu);

/** What so much data takes on the wire. */
export const wireBitsOf = (frames: Frames, bits: number): number =>
  bits + 8 * (HEADERS.withinMtu + HEADERS.aroundMtu) * Math.max(1, Math.ceil(bits / segmentBitsOf(frames)));

/** The share of the wire that is data. */
export const efficiencyOf = (frames: Frames): number =>
  segmentBitsOf(frames) / wireBitsOf(frames, segmentBitsOf(frames));

/** The chance that a segment is lost. Bit errors hit a jumbo frame more often. */
export const segmentLossOf = (
  { mtu }: Frames,
  { frameLoss, bitErrorRate = 0 }: Pick<Route, "frameLoss" | "bitErrorRate">,
): number => frameLoss - (1 - frameLoss) * Math.expm1((8 * mtu - FRAME_BITS) * Math.log1p(-bitErrorRate));

/** A frame must be sent, however short the way. */
export const roundTripOf = (frames: Frames, { delay, rate }: Pick<Route, "delay" | "rate">): Nanos =>
  Math.max(1, 2 * delay, Math.ceil((8 * frames.mtu * SECOND) / rate));
