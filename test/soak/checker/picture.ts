import type { Stream } from "./stream.ts";
import { exactly, glitchAt, type Range, type Service, type Settings, type Viewer, whether } from "./terms.ts";

const MOST_GROWTH = 16;

/** What is on one viewer's screen, by the rules of docs/network.md. It has no timers, and catches up at each message. */
export class Picture {
  /** When the viewer gave the order to stop, which the server may confirm much later. */
  leftAt = Infinity;
  private phase: "off" | "waiting" | "moving" | "frozen" | "paused" = "off";
  private service: Service;
  private stream: Stream;
  private held: { bits: number; duration: number }[] = [];
  private marks: { size: number; high: number; low: number; floor: number } | undefined;
  private isFull = false;
  private hasHeardEnd = false;
  private hasLastBlock = false;
  private orderedAt = 0;
  /** When the next picture is due. In a pause, how long after its end. */
  private due = Infinity;
  private tapeWait = 0;

  constructor(
    private readonly settings: Settings,
    private readonly viewer: Viewer,
  ) {}

  watch(service: Service, stream: Stream): void {
    [this.service, this.stream] = [service, stream];
  }

  hear(at: number, message): void {
    this.catchUp(at);
    if (message.type === "START") this.start(at, message.orderedAt);
    if (message.type === "DATA") this.receive(at, message);
    if (message.type === "END") this.hasHeardEnd = true;
    if (message.type === "PAUSE") this.pause(at);
    if (message.type === "FLUSH") {
      this.giveUp(at);
      this.empty();
    }
    this.catchUp(at);
  }

  finish(): void {
    this.catchUp(this.settings.end);
    this.giveUp(this.settings.end);
  }

  private get level(): number {
    return this.held.reduce((level, { bits }) => level + bits, 0);
  }

  private get hasNext(): boolean {
    const [next] = this.held;
    return next !== undefined && (this.hasHeardEnd || this.isFull || this.level - next.bits >= this.marks.floor);
  }

  private start(at: number, orderedAt: number): void {
    if (this.phase === "paused") [this.phase, this.due] = ["moving", at + this.due];
    if (this.phase !== "off") return;
    [this.phase, this.orderedAt, this.hasHeardEnd] = ["waiting", orderedAt, false];
    this.due = this.held.length > 0 ? at + this.viewer.preRoll : Infinity;
    if (this.held.length > 0) this.growForPreRoll();
  }

  private pause(at: number): void {
    if (this.phase === "moving" && this.held.length > 0) [this.phase, this.due] = ["paused", this.due - at];
    if (this.phase === "paused") return;
    this.giveUp(at);
    this.phase = "off";
  }

  private receive(at: number, { block, bits, duration, peakBits, lostBits, staging }): void {
    const { service, viewer } = this;
    this.stream.arrivals++;
    this.hasLastBlock = this.stream.isLast(block);
    this.tapeWait += staging;
    if (lostBits === undefined) {
      service.blocks++;
      service.bits += bits;
      service.staging += staging;
      service.firstBlock ??= block;
    } else service.glitches.push(glitchAt(at, "lost", lostBits));

    const inTransit = Math.floor((2 * this.settings.network.transit) / duration);
    const high = Math.max(0, viewer.size - (1 + inTransit) * peakBits);
    this.marks ??= {
      size: viewer.size,
      high,
      low: Math.max(0, high - peakBits),
      floor: Math.min(viewer.defaultLevel, high),
    };
    const fits = this.level + bits <= this.marks.size;
    if (!fits) service.glitches.push(glitchAt(at, "overflow"));
    const isFirst = this.held.push({ bits: fits ? bits : 0, duration }) === 1;

    if (this.phase === "waiting") this.growForPreRoll();
    if (this.phase === "waiting" && isFirst) this.due = at + viewer.preRoll;
    else if (this.phase !== "moving" || this.due > at || !this.hasNext) this.checkMarks();
  }

  private catchUp(now: number): void {
    if (this.phase === "waiting" && this.held.length > 0) {
      const cannotWait = this.hasHeardEnd || this.isFull || this.level > this.marks.high;
      if (cannotWait || this.due <= now) this.begin(Math.min(this.due, now));
    }
    if (this.phase === "frozen" && this.hasNext) {
      this.noteStall(now, exactly(0));
      [this.phase, this.due] = ["moving", now];
    }
    while (this.phase === "moving" && this.due <= now && this.hasNext) {
      this.due += this.held.shift().duration;
      this.checkMarks();
    }
    const isOver = this.hasHeardEnd && this.held.length === 0;
    if (isOver && this.phase !== "off" && (this.phase !== "moving" || this.due <= now)) this.empty();
    if (this.phase === "moving" && this.due < now) {
      [this.phase, this.tapeWait, this.isFull] = ["frozen", 0, false];
      this.grow();
    }
  }

  private begin(at: number): void {
    [this.phase, this.due] = ["moving", at];
    if (!this.hasNext) this.checkMarks();
    this.service.startedAt ??= at;
    this.service.startup ??= at - this.orderedAt;
    if (at > this.leftAt) this.service.vainWaits.push(this.leftAt - this.orderedAt);
  }

  private giveUp(at: number): void {
    if (this.phase === "waiting") this.service.vainWaits.push(Math.min(at, this.leftAt) - this.orderedAt);
    const hasSeenAll = this.hasLastBlock && this.held.length === 0;
    if (this.phase === "frozen" && !hasSeenAll) this.noteStall(at, this.stream.tapeWaitOfNextBlock(at));
  }

  /** Only a wait for tape that held up the awaited block excuses a standstill. */
  private noteStall(at: number, untold: Range): void {
    const until = Math.min(at, this.leftAt);
    const [most, least] = untold.map((wait) => Math.max(0, until - this.due - this.tapeWait - wait));
    // An underrun is noticed a nanosecond after the play time, which may be the instant at which the run is stopped.
    const isNoticed = !this.settings.wasStopped || this.due + 1 < this.settings.end;
    const count = whether(least > 0 && isNoticed, most > 0);
    this.service.glitches.push({ kind: "late", count, at: [until, at], stall: [least, most] });
  }

  private checkMarks(): void {
    this.isFull = this.isFull ? this.level > this.marks.low : this.level > this.marks.high && !this.hasHeardEnd;
  }

  private growForPreRoll(): void {
    while (this.level > this.marks.high && this.grow());
  }

  private grow(): boolean {
    const { size, high, low, floor } = this.marks;
    if (!this.viewer.adapts || size >= MOST_GROWTH * this.viewer.size) return false;
    this.marks = { size: 2 * size, high: high + size, low: 2 * low, floor };
    return true;
  }

  private empty(): void {
    [this.phase, this.held, this.marks, this.isFull, this.hasHeardEnd] = ["off", [], undefined, false, false];
  }
}
