import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Queue } from "../../../../machines/core/containers/queue.ts";

describe("a queue", () => {
  it("behaves as an array does, however it wraps and grows", () => {
    const steps = fc.array(fc.option(fc.nat(), { freq: 3 }), { maxLength: 80, size: "max" });
    const agrees = fc.property(steps, (items) => {
      const [queue, array] = [new Queue<number>(), [] as number[]];
      for (const item of items) {
        if (item === null) expect(queue.shift()).toBe(array.shift());
        else {
          queue.push(item);
          array.push(item);
        }
      }
      expect([queue.length, queue.peek(1), queue.peek(array.length)]).toEqual([array.length, array[1], undefined]);
      expect([queue.drain(), queue.length]).toEqual([array, 0]);
    });
    fc.assert(agrees, { seed: 1, numRuns: 50 });
  });
});
