import { present } from "../core/chart.ts";
import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { ClientAddresses } from "../protocol/addresses.ts";
import { NO_STREAM } from "../protocol/message.ts";
import type { Alarm, World } from "../protocol/world.ts";

/** Makes the blocks of a recording, and wakes its video unit when one is complete. */
export class Camera {
  private readonly world: World;
  private readonly to: ClientAddresses["transfer"];
  private readonly alarm: Alarm;
  private loaded: Film | undefined = undefined;
  private nextBlock = 0;
  /** How much of the next block was filmed before the camera last started. */
  private filmed: Nanos = 0;
  private rollingSince: Nanos = 0;

  constructor(world: World, to: ClientAddresses["transfer"]) {
    this.world = world;
    this.to = to;
    this.alarm = world.alarm({ type: "WAKE", streamId: NO_STREAM }, () => {
      if (this.blocksLeft <= 1) return false;
      this.sendBlock();
      this.roll();
      return true;
    });
  }

  get footage(): Film {
    return present(this.loaded, "footage");
  }

  get blocksLeft(): number {
    return this.footage.ring ? Infinity : this.footage.blocks - this.nextBlock;
  }

  load(footage: Film): void {
    this.loaded = footage;
    this.nextBlock = footage.ring?.firstBlock ?? 0;
    this.filmed = 0;
  }

  roll(): void {
    this.rollingSince = this.world.now();
    this.alarm.set(this.rollingSince + this.footage.blockDuration - this.filmed);
  }

  stop(): void {
    this.alarm.clear();
    this.filmed += this.world.now() - this.rollingSince;
  }

  sendBlock(): void {
    const { footage } = this;
    const { blockDuration: duration, isSteady } = footage;
    const bits = footage.bitsOf(this.nextBlock++);
    this.filmed = 0;
    this.world.send(this.to, { type: "VIDTRF_DATREC", streamId: NO_STREAM, bits, duration, isSteady });
  }

  toJSON() {
    return { footage: this.loaded?.name, nextBlock: this.nextBlock };
  }
}
