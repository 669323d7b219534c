import { narrow } from "../../core/chart.ts";
import { type Address, NO_STREAM } from "../../protocol/message.ts";
import { reportWaiting } from "../../protocol/statistic.ts";
import type { Alarm, InWorld } from "../../protocol/world.ts";
import { Backlog } from "./backlog.ts";
import type { ToSubProtocol } from "./messages.ts";
import { MEDIUM } from "./messages.ts";
import type { Medium } from "./parameters.ts";
import { Transmitter } from "./transmitter.ts";

export interface SubProtocolInput extends InWorld {
  readonly medium: Medium;
  /** The next lower class, which gets the time that this one leaves. */
  readonly below?: Address<ToSubProtocol>;
}

export interface SubProtocol extends SubProtocolInput {
  readonly alarm: Alarm;
  readonly backlog: Backlog;
  readonly transmitter: Transmitter;
}

export const subProtocol = (input: SubProtocolInput): SubProtocol => ({
  ...input,
  alarm: input.world.alarm({ type: "WAKE", streamId: NO_STREAM }),
  backlog: new Backlog(input.medium.nodes),
  transmitter: new Transmitter(input.world, input.medium),
});

interface Step {
  readonly context: SubProtocol;
  readonly event: ToSubProtocol;
}

const tellBelow =
  (type: "MAC_SEIZE" | "MAC_YIELD") =>
  ({ context: { world, below } }: Step) => {
    if (below) world.send(below, { type, streamId: NO_STREAM });
  };

export const commonActions = {
  addFeed: ({ context, event }: Step) => context.backlog.add(narrow(event, "MAC_FEED").feed),
  queueArrivals: ({ context }: Step) => context.backlog.catchUp(context.world.now()),
  awaitPacketEnd: ({ context }: Step) => context.alarm.set(context.transmitter.endsAt),
  clearAlarm: ({ context }: Step) => context.alarm.clear(),
  pause: ({ context }: Step) => context.transmitter.pause(),
  resume: ({ context }: Step) => context.transmitter.resume(),
  finish: ({ context }: Step) => context.transmitter.finish(),
  reportBacklog: ({ context }: Step) => reportWaiting(context.world, context.backlog.waiting, MEDIUM),
  seizeMedium: tellBelow("MAC_SEIZE"),
  yieldMedium: tellBelow("MAC_YIELD"),
};

export const hasPacketInHand = ({ context }: Step) => context.transmitter.packet !== undefined;
