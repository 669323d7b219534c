import type { Nanos } from "../../core/units.ts";
import { NO_STREAM } from "../../protocol/message.ts";
import type { Alarm, World } from "../../protocol/world.ts";

/** A drive's own clock. A `slow` fault slows it, which stretches all service times, the one under way too. */
export class DriveClock {
  private readonly world: World;
  private readonly alarm: Alarm;
  private factor = 1;
  /** The moment of the last change of pace, on both clocks. */
  private since = { world: 0, drive: 0 };
  private ringsAt: Nanos = 0;
  private isSet = false;

  constructor(world: World) {
    this.world = world;
    this.alarm = world.alarm({ type: "WAKE", streamId: NO_STREAM });
  }

  now(): Nanos {
    return this.since.drive + Math.round((this.world.now() - this.since.world) / this.factor);
  }

  /** A span of the drive's time, as the world sees it. */
  stretch(span: Nanos): Nanos {
    return Math.round(span * this.factor);
  }

  wakeAt(time: Nanos): void {
    this.ringsAt = time;
    this.isSet = true;
    this.alarm.set(this.since.world + this.stretch(time - this.since.drive));
  }

  /** After what is already due at this instant. */
  wakeNow(): void {
    this.isSet = false;
    this.alarm.set(this.world.now());
  }

  stop(): void {
    this.isSet = false;
    this.alarm.clear();
  }

  slowBy(factor: number): void {
    this.since = { world: this.world.now(), drive: this.now() };
    this.factor = factor;
    if (this.isSet && this.ringsAt > this.since.drive) this.wakeAt(this.ringsAt);
  }

  toJSON(): string {
    return `${this.factor} times as slow as new`;
  }
}
