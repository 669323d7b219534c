import { present } from "../core/chart.ts";
import type { Carriage, ToLink } from "../protocol/link.ts";
import type { Address, Message } from "../protocol/message.ts";
import type { World } from "../protocol/world.ts";

/** One direction of a connection. Whatever the network does to its packets, their messages are handed over in order. */
export class Flow<Inbox extends Message> {
  private readonly from: string;
  private readonly to: Address<Inbox>;
  private readonly route: readonly Address<ToLink>[];
  private sent = 0;
  private handedOver = 0;
  /** Those that have overtaken an earlier one. */
  private readonly early = new Map<number, Inbox>();

  constructor(from: string, to: Address<Inbox>, route: readonly Address<ToLink>[]) {
    this.from = from;
    this.to = to;
    this.route = route;
  }

  /** A message with a stand-in is not sent again: the stand-in arrives in its place. */
  send(
    world: World,
    message: Inbox,
    length: number,
    { carriage, ifLost }: { carriage?: Carriage; ifLost?: Inbox } = {},
  ): void {
    const number = this.sent++;
    const { route } = this;
    const end = (there: World, arrived: boolean) => this.receive(there, number, arrived ? message : (ifLost as Inbox));
    const packet = { message, length, reliable: ifLost === undefined, route, carriage, end };
    world.send(present(route[0], "link"), { type: "LNK_PACKET", streamId: message.streamId, packet, hop: 0, length });
  }

  private receive(world: World, number: number, message: Inbox): void {
    this.early.set(number, message);
    for (let next = this.early.get(this.handedOver); next !== undefined; next = this.early.get(this.handedOver)) {
      this.early.delete(this.handedOver++);
      world.forward(this.from, this.to, next);
    }
  }

  toJSON(): string {
    return `${this.from} → ${this.to}`;
  }
}
