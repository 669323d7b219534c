import type { Nanos } from "../core/units.ts";
import type { Medium, Mode, StreamId } from "./message.ts";
import type { Letter, Visit } from "./modules.ts";

export type Outcome = "served" | "rejected" | "error";

interface Facts {
  /** The server has answered a client's first order to play or record a film. */
  service: {
    clientId: number;
    streamId: StreamId;
    film: string;
    mode: Mode;
    outcome: Outcome;
    reason?: string;
    orderedAt: Nanos;
  };
  /** The server could not go on with a service that it had begun. */
  serviceAborted: { streamId: StreamId; reason: string };
  serviceEnded: { clientId: number; streamId: StreamId };
  /** The protocol forbade an order. */
  orderFailed: { clientId: number; order: string; reason: string };
  scriptEnded: { clientId: number };
  /** A block has reached a viewer's buffer. */
  blockPlayed: { streamId: StreamId; block: number; bits: number };
  pictureStarted: { streamId: StreamId; orderedAt: Nanos };
  /** The picture goes on again after standing still for want of a block. */
  stalled: { streamId: StreamId; stall: Nanos };
  /** The fill of a playout buffer. */
  buffer: { streamId: StreamId; fillBits: number };
  overflow: { streamId: StreamId; bits: number };
  /** A playout buffer has sent BUFFUL or RESTART. */
  feedback: { streamId: StreamId };
  /** A block was late because GCTL's equal reads had fallen behind the play. */
  starved: { streamId: StreamId };
  staged: { streamId: StreamId; waited: Nanos };
  blockRecorded: { streamId: StreamId; bits: number };
  /** A recorded block found its FIFO full, or a played one never reached its viewer. */
  blockLost: { streamId: StreamId; mode: Mode; bits: number };
  /** Read from disk, but never played because the viewer jumped or left. */
  discarded: { streamId: StreamId; bits: number };
  fifo: { streamId: StreamId; fillBits: number; sizeBits: number };
  reservations: { streams: number; memoryBits: number };
  /** A manager has gained or lost a child. */
  children: { count: number };
  /** What the requests that arrived during disk round `index` ask of the next. */
  round: { index: number; beganAt: Nanos; requests: number; bits: number; need: Nanos; overloaded: boolean };
  access: { streamId: StreamId; medium: Medium; write: boolean; bits: number; busy: Nanos; failed?: boolean };
  health: { health: "healthy" | "degraded" | "rebuilding" | "broken" };
  appFinished: { name: string; startedAt: Nanos; bits: number; failed: boolean };
  copy: { streamId: StreamId; film: string; to: Medium; outcome: "started" | "finished" | "rejected" | "failed" };
  /**
   * A component that serves a queue has finished a job, of which it can do `servers` at once. Its utilisation, queue
   * length and response times all come from these.
   */
  work: { arrivedAt: Nanos; busy: Nanos; bits: number; servers?: number };
  /** A component adds to one of its counters, such as `hits`. The result has the sum by name. */
  count: { name: string; amount: number };
  /** `backlog` is how many messages the module now has in hand or waiting. */
  mdlReceived: { backlog: number };
  mdlSpent: { on: "cpu" | "wait"; time: Nanos };
  mdlRecorded: { letter: Letter; visit: Visit };
  /** A module is done with a message, and has neither recorded it nor passed its history on. */
  mdlPathEnded: { letter: Letter; visit: Visit };
  mdlDiscarded: unknown;
  mdlLoop: { name: string };
  mdlEnded: unknown;
  evicted: { film: string };
}

/** Something that a machine reports. Nothing in the model reads these, so watching changes nothing. */
export type Observation = { [Kind in keyof Facts]: Readonly<{ kind: Kind } & Facts[Kind]> }[keyof Facts];
