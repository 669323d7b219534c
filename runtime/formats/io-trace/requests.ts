import { remembered } from "../../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import { Column } from "./column.ts";

export interface TraceRequest {
  readonly line: number;
  /** A device, or a file's path. */
  readonly target: string;
  readonly write: boolean;
  /** In bits, as is the length. */
  readonly offset: number;
  readonly length: number;
  /** In a closed loop, the pause since the last answer. Otherwise, the time of the request. */
  readonly time: Nanos;
}

/** What a trace asks of storage, in the file's order. It holds nothing of how the real storage answered. */
export class Requests {
  /** Devices or files, as they first appear. */
  readonly targets: string[] = [];
  count = 0;
  private readonly targetNumbers = new Map<string, number>();
  private readonly fields = new Column();

  add({ line, target, write, offset, length, time }: TraceRequest): void {
    const targetNumber = remembered(this.targetNumbers, target, () => this.targets.push(target) - 1);
    for (const field of [line, targetNumber, Number(write), offset, length, time]) this.fields.push(field);
    this.count++;
  }

  at(index: number): TraceRequest {
    const field = (number: number) => this.fields.at(6 * index + number);
    const target = this.targets[field(1)] as string;
    return { line: field(0), target, write: field(2) === 1, offset: field(3), length: field(4), time: field(5) };
  }

  *[Symbol.iterator](): Iterator<TraceRequest> {
    for (let index = 0; index < this.count; index++) yield this.at(index);
  }
}
