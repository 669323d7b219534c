import { present } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import type { Packet, Path } from "../protocol/link.ts";
import type { Message } from "../protocol/message.ts";
import type { World } from "../protocol/world.ts";

interface Inbox {
  readonly from: string;
  readonly to: string;
  readonly path: Path;
  next: number;
  /** Those that have overtaken an earlier one. */
  readonly early: Map<number, Message>;
}

/** The receiving ends of the channels without TCP. Whatever the network does to packets, their messages are handed over in order. */
export class Inboxes {
  private readonly inboxes: Inbox[] = [];

  /** Gives the number of a new channel. */
  open(from: string, to: string, path: Path): number {
    return this.inboxes.push({ from, to, path, next: 0, early: new Map() }) - 1;
  }

  /** `message` is the packet's own, or its stand-in. */
  receive(world: World, packet: Packet, message = packet.message): void {
    const inbox = this.inboxOf(packet);
    if (packet.number > inbox.next) {
      inbox.early.set(packet.number, message);
      return;
    }
    for (
      let next: Message | undefined = message;
      next;
      next = inbox.early.size > 0 ? inbox.early.get(inbox.next) : undefined
    ) {
      if (inbox.early.size > 0) inbox.early.delete(inbox.next);
      inbox.next++;
      world.forward(inbox.from, inbox.to, next);
    }
  }

  routeOf(packet: Packet, now: Nanos): ReturnType<Path> {
    return this.inboxOf(packet).path(now);
  }

  /** The route that its sender would now take, if that avoids this link. */
  detourFor(packet: Packet, link: string, now: Nanos): Packet["route"] | undefined {
    const { links } = this.routeOf(packet, now);
    return links.includes(link) ? undefined : links;
  }

  private inboxOf({ channel }: Packet): Inbox {
    return present(this.inboxes[channel], "such channel");
  }

  toJSON(): string {
    return `${this.inboxes.length} channels`;
  }
}
