import type { Address, Message } from "./message.ts";
import type { OnStream } from "./world.ts";

type PlainType<Inbox extends Message> = Inbox extends unknown
  ? Pick<Inbox, "type" | "streamId"> extends Inbox
    ? Inbox["type"]
    : never
  : never;

/** An action that sends a message with no parameter but the child's STREAM_ID. */
export function signal<Inbox extends Message>(to: Address<Inbox>, type: PlainType<Inbox>) {
  return ({ context }: { context: OnStream }) =>
    context.world.send(to, { type, streamId: context.streamId } as Message as Inbox);
}

/** The alarm of a per-stream child. */
export const streamAlarm = ({ world, streamId }: OnStream) => world.alarm({ type: "WAKE", streamId });
