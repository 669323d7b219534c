import type { Nanos } from "../../core/units.ts";
import type { Packet, ToLink, TrafficClass } from "../../protocol/link.ts";
import type { Address, Messages, Plain, RunEnd, Wake } from "../../protocol/message.ts";

export interface MacPacket {
  readonly traffic: TrafficClass;
  readonly station: number;
  readonly arrivedAt: Nanos;
  readonly bits: number;
  /** Where its stream has one of its own. */
  readonly deadline?: Nanos;
  /** It is the rest of a generated packet that was too long for a slot. */
  readonly isSequel?: boolean;
  /** On the last piece of a message. */
  readonly completes?: Packet;
}

/** MAC packets in order of arrival, made only as they are needed. */
export type Feed = IterableIterator<MacPacket, void>;

export type ToSubProtocol =
  | Messages<{
      MAC_FEED: { feed: Feed };
      /** A higher class, or an outage, takes the medium until it yields. */
      MAC_SEIZE: Plain;
      MAC_YIELD: Plain;
    }>
  | Wake
  | RunEnd;

export type Report = Messages<{
  MAC_SENT: { sent: MacPacket; startedAt: Nanos; preemptions: number };
  MAC_COLLIDED: Plain;
}>;

export const MEDIUM: Address<ToLink> = "Network.medium";
export const REPORTS: Address<Report> = "Network.medium";

export const SUB_PROTOCOLS: Record<TrafficClass, Address<ToSubProtocol>> = {
  tdm: "Network.medium.tdm",
  rsv: "Network.medium.rsv",
  cnt: "Network.medium.cnt",
};
