export type StreamId = number;

/** The STREAM_ID of a message that belongs to no stream. Real ones count from 1. */
export const NO_STREAM: StreamId = 0;

export interface Message {
  readonly type: string;
  readonly streamId: StreamId;
  /** Present where the message carries media data. */
  readonly bits?: number;
  readonly block?: number;
}

/** Turns a table of message names and their parameters into a union of messages. */
export type Messages<Table> = {
  [Type in keyof Table]: Readonly<{ type: Type; streamId: StreamId } & Table[Type]>;
}[keyof Table];

/** The parameters of a message that has none but its STREAM_ID. */
export type Plain = unknown;

/** A component's name, typed by the messages that it takes. */
export type Address<Inbox = Message> = string & { readonly takes?: (message: Inbox) => void };

export type Wake = Messages<{
  /** A machine's own alarm rings. */
  WAKE: Plain;
}>;

export type Unplug = Messages<{
  /** A volume's alarm: every write of this instant has come. */
  UNPLUG: Plain;
}>;

export type Mode = "play" | "record";
export type Medium = "disk" | "tape";

/** Why an order failed: the server had no room for it ("rejected"), or it could not be obeyed at all. */
export interface Failure {
  readonly outcome: "rejected" | "error";
  readonly reason: string;
}

export type RunEnd = Messages<{
  /** The run is over. A machine reports what it still has under way, and sends nothing. It does not cross the bus. */
  RUN_END: Plain;
}>;
