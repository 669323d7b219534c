import { Queue } from "../../core/containers/queue.ts";
import type { OperatingSystemToDevice } from "../../protocol/operating-system.ts";
import type { Access } from "../../protocol/storage.ts";

/** The disk serves in its own order, but a stream gets its answers in the order that it asked. */
export class PendingAnswers {
  private readonly queue = new Queue<{ access: Access; answer: OperatingSystemToDevice; served: boolean }>();

  expect(access: Access, answer: OperatingSystemToDevice): void {
    this.queue.push({ access, answer, served: false });
  }

  markServed(access: Access, failed = false): void {
    for (let index = 0, entry = this.queue.peek(); entry; entry = this.queue.peek(++index)) {
      if (entry.access !== access) continue;
      entry.served = true;
      if (failed) entry.answer = { ...entry.answer, failed, ...("Confirm_OK" in entry.answer && { Confirm_OK: 0 }) };
      return;
    }
    throw new Error("nobody asked for this access");
  }

  /** The oldest answer, if its access has been served. */
  takeReady(): OperatingSystemToDevice | undefined {
    return this.queue.peek()?.served ? this.queue.shift()?.answer : undefined;
  }

  toJSON(): number {
    return this.queue.length;
  }
}
