import { present } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import type { PlayedBlock } from "../protocol/client-server.ts";
import type { Cargo, Carriage, Path, ToTcpSender } from "../protocol/link.ts";
import type { Address, Message } from "../protocol/message.ts";
import type { World } from "../protocol/world.ts";

/** The way to one receiver. Messages arrive in order. */
export interface Channel<Inbox extends Message> {
  send(world: World, message: Inbox): void;
  /** Whether nothing can come between its packets, so that a train of them takes the same time. */
  takesTrains?(): boolean;
}

/** A message without media data is one minimal Ethernet frame. */
const COMMAND_BITS = 64 * 8;

export const directChannel = <Inbox extends Message>(to: Address<Inbox>, delay: Nanos = 0): Channel<Inbox> => ({
  send: (world, message) => world.send(to, message, delay),
});

/** What a message of the media protocol becomes. With `bestEffort`, a played block that is lost leaves only its gap. */
export const mediaCargo =
  (bestEffort: boolean, { station = 0, client = 0, deadline }: Partial<Carriage> = {}) =>
  (message: Message): Cargo => {
    const { type, bits, block, duration = 0, isSteady } = message as Message & Partial<PlayedBlock>;
    return {
      length: Math.max(COMMAND_BITS, bits ?? 0),
      carriage: {
        station,
        client,
        deadline: bits === undefined ? undefined : deadline,
        spread: duration,
        traffic: bits === undefined ? "cnt" : isSteady ? "tdm" : "rsv",
      },
      ifLost: bestEffort && block !== undefined ? ({ ...message, bits: 0, lostBits: bits } as Message) : undefined,
      closes: type === "CLT_DSCREQ" || type === "MS_DSCACK" || type === "MS_TIMOUT",
    };
  };

/** The sending end of a channel on which each message is one packet. */
export function packetChannel<Inbox extends Message>(
  channel: number,
  path: Path,
  cargoOf: (message: Inbox) => Cargo,
): Channel<Inbox> {
  let sent = 0;
  return {
    send(world, message) {
      const { length, carriage, ifLost, train } = cargoOf(message);
      const packet = { message, channel, number: sent++, route: path(world.now()).links, length, carriage, ifLost };
      world.send(present(packet.route[0], "link"), {
        type: "LNK_PACKET",
        streamId: message.streamId,
        packet,
        hop: 0,
        length,
        train,
      });
    },
  };
}

export const tcpChannel = <Inbox extends Message>(
  sender: Address<ToTcpSender>,
  cargoOf: (message: Inbox) => Cargo,
): Channel<Inbox> => ({
  send(world, message) {
    const { length, closes = false } = cargoOf(message);
    world.send(sender, { type: "TCP_SEND", streamId: message.streamId, message, length, closes });
  },
});
