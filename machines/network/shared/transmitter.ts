import { present } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import { NO_STREAM } from "../../protocol/message.ts";
import type { World } from "../../protocol/world.ts";
import { doneAt, firstUsable, usableBetween } from "./frame-clock.ts";
import { type MacPacket, REPORTS } from "./messages.ts";
import { type Medium, timeToSend } from "./parameters.ts";

/** Keeps count of how much of the packet in hand has been sent, across interruptions. */
export class Transmitter {
  packet: MacPacket | undefined;
  private readonly world: World;
  private readonly medium: Medium;
  private left: Nanos = 0;
  private since: Nanos = 0;
  private startedAt: Nanos | undefined;
  private preemptions = 0;

  constructor(world: World, medium: Medium) {
    this.world = world;
    this.medium = medium;
  }

  /** If nothing interrupts it. */
  get endsAt(): Nanos {
    return doneAt(this.medium, this.since, this.left);
  }

  begin(packet: MacPacket, since = this.world.now()): void {
    this.packet = packet;
    this.left = timeToSend(this.medium, packet.bits);
    this.since = since;
    this.startedAt = undefined;
    this.preemptions = 0;
  }

  pause(): void {
    const sent = Math.min(this.left, usableBetween(this.medium, this.since, this.world.now()));
    // A packet that loses the medium in the instant of getting it is still waiting.
    if (sent === 0) return;
    this.startedAt ??= firstUsable(this.medium, this.since);
    this.left -= sent;
    this.preemptions++;
  }

  resume(): void {
    this.since = this.world.now();
  }

  finish(): void {
    const { packet, preemptions, startedAt = firstUsable(this.medium, this.since) } = this;
    const sent = present(packet, "packet");
    this.world.send(REPORTS, { type: "MAC_SENT", streamId: NO_STREAM, sent, startedAt, preemptions });
    this.packet = undefined;
  }

  toJSON(): string {
    return this.packet ? `a packet of station ${this.packet.station}` : "no packet";
  }
}
