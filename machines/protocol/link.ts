import type { Nanos } from "../core/units.ts";
import type { Address, Message, Messages, Plain } from "./message.ts";

export type TrafficClass = "tdm" | "rsv" | "cnt";

/** How a message crosses the shared medium. */
export interface Carriage {
  readonly traffic: TrafficClass;
  /** The sender's station, and the client's, whose TDM slots it uses in both directions. The server is station 0. */
  readonly station: number;
  readonly client: number;
  readonly deadline?: Nanos;
  /** A block is handed to the medium evenly over its own duration, and a command at once. */
  readonly spread: Nanos;
}

/** What a message becomes on a network. */
export interface Cargo {
  readonly length: number;
  readonly carriage?: Carriage;
  /** Without TCP, a message with a stand-in is not sent again if it is lost: the stand-in arrives in its place. */
  readonly ifLost?: Message;
  /** Under TCP, the connection is closed after it. */
  readonly closes?: boolean;
  readonly train?: Train;
}

/**
 * Packets that follow one another with nothing between, and travel as one. It moves on with its last packet, and each link
 * works out when the others had passed.
 */
export interface Train {
  /** The length of each packet but the last, which has the rest. */
  readonly packetBits: number;
  /** When each came to the place where the train now is. */
  readonly times: readonly Nanos[];
}

/** A message on its way across a network without TCP. It is the `number`th of its `channel`. */
export interface Packet extends Cargo {
  readonly message: Message;
  readonly channel: number;
  readonly number: number;
  readonly route: readonly Address<ToLink>[];
}

/** The links from one end of a connection to the other, and what they amount to. */
export interface Route {
  readonly links: readonly Address<ToLink>[];
  readonly delay: Nanos;
  /** That of the slowest link. */
  readonly rate: number;
  readonly frameLoss: number;
  readonly bitErrorRate?: number;
  /** One of its queues can overflow. */
  readonly hasBoundedQueue: boolean;
  /** Up to this time no link goes down or comes back. */
  readonly holdsUntil: Nanos;
}

/** The route that is in force at each time. */
export type Path = (now: Nanos) => Route;

/** The bits of a TCP connection from `start` up to `end`. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** A message in a TCP connection, which is whole once the bits up to `end` have come. */
export interface Parcel {
  readonly message: Message;
  readonly number: number;
  readonly end: number;
  readonly closes: boolean;
}

/** What a TCP sender puts out in one round trip, or in several that follow one another without a loss. */
export interface Flight extends Stretch {
  readonly sender: Address<ToTcpSender>;
  readonly receiver: Address<ToTcpReceiver>;
  readonly route: Route;
  readonly number: number;
  /** Those that end within it. */
  readonly parcels: readonly Parcel[];
  readonly sentAt: Nanos;
  /** From its first round to its last. */
  readonly span: Nanos;
  readonly lastRoundBits: number;
  /** Of the last round, by chance. */
  readonly lostBits: number;
  /** With the headers of its frames. */
  readonly wireBits: number;
  /** The window, and not a lack of data, held it back. */
  readonly fillsWindow: boolean;
  /** It is the first after a pause, and so does not follow an acknowledgement. */
  readonly isBurst: boolean;
}

/** The first frame of a flight passes on at once, and the last is at `tailAt`. `length` is what full queues have left of it. */
export interface Passage {
  flight: Flight;
  length: number;
  tailAt: Nanos;
}

export type ToLink = Messages<{
  /** `length` is less than the packet's where only its lost frames go again. */
  LNK_PACKET: { packet: Packet; hop: number; length: number; train?: Train };
  LNK_ARRIVE: { packet: Packet; train?: Train };
  LNK_FLIGHT: Passage & { hop: number };
  FLT_LNKDWN: Plain;
  FLT_LNKUP: Plain;
}>;

export type ToTcpSender = Messages<{
  TCP_SEND: { message: Message; length: number; closes: boolean };
  /** `hole` is what has to be sent again. */
  TCP_ACK: { flight: Flight; hole?: Stretch };
  /** Nothing of this flight will arrive. It stands for the answer that never comes, so that no timer runs in vain. */
  TCP_SILENT: { flight: Flight };
}>;

export type ToTcpReceiver = Messages<{ TCP_DATA: Passage }>;
