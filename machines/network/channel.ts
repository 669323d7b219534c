import type { Nanos } from "../core/units.ts";
import type { PlayedBlock } from "../protocol/client-server.ts";
import type { Carriage } from "../protocol/link.ts";
import type { Address, Message } from "../protocol/message.ts";
import type { World } from "../protocol/world.ts";
import type { Flow } from "./flow.ts";

/** The way to one receiver. Messages arrive in order. */
export interface Channel<Inbox extends Message> {
  send(world: World, message: Inbox): void;
}

/** A message without media data is one minimal Ethernet frame. */
const COMMAND_BITS = 64 * 8;

export const directChannel = <Inbox extends Message>(to: Address<Inbox>, delay: Nanos = 0): Channel<Inbox> => ({
  send: (world, message) => world.send(to, message, delay),
});

/** Over real links. With `bestEffort`, a played block that is lost is not sent again, and only its gap arrives. */
export function flowChannel<Inbox extends Message>(
  flow: Flow<Inbox>,
  bestEffort: boolean,
  station = 0,
): Channel<Inbox> {
  return {
    send(world, message) {
      const { bits, block, duration = 0, isSteady } = message as Message & Partial<PlayedBlock>;
      const carriage: Carriage = {
        station,
        spread: duration,
        traffic: bits === undefined ? "cnt" : isSteady ? "tdm" : "rsv",
      };
      const ifLost = bestEffort && block !== undefined ? { ...message, bits: 0, lostBits: bits } : undefined;
      flow.send(world, message, Math.max(COMMAND_BITS, bits ?? 0), { carriage, ifLost });
    },
  };
}
