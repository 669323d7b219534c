import type { Nanos } from "../core/units.ts";
import type { Address, Message, Messages, Plain } from "./message.ts";
import type { World } from "./world.ts";

export type TrafficClass = "tdm" | "rsv" | "cnt";

/** How a message crosses the shared medium. */
export interface Carriage {
  readonly traffic: TrafficClass;
  /** The sending node. The server is node 0. */
  readonly station: number;
  /** A block is handed to the medium evenly over its own duration, and a command at once. */
  readonly spread: Nanos;
}

/** A message on its way across a network. */
export interface Packet {
  readonly message: Message;
  readonly length: number;
  /** What is lost of a reliable packet is sent again; any other is given up. */
  readonly reliable: boolean;
  readonly route: readonly Address<ToLink>[];
  readonly carriage?: Carriage;
  /** Called once, where the packet's way ends. */
  end(world: World, arrived: boolean): void;
}

export type ToLink = Messages<{
  /** `length` is less than the packet's where only its lost frames go again. */
  LNK_PACKET: { packet: Packet; hop: number; length: number };
  LNK_ARRIVE: { packet: Packet };
  FLT_LNKDWN: Plain;
  FLT_LNKUP: Plain;
}>;
