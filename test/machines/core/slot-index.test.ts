import fc from "fast-check";
import { expect, test } from "vitest";
import { SlotIndex } from "../../../machines/core/containers/slot-index.ts";

test("a slot index finds the oldest slot of each key, as a plain list does, while it grows", () => {
  const steps = fc.array(fc.record({ slot: fc.nat(150), key: fc.integer({ min: -5, max: 20 }) }), {
    minLength: 200,
    maxLength: 400,
  });
  const property = fc.property(steps, (all) => {
    const [index, keys] = [new SlotIndex(), new Map()];
    for (const { slot, key: small } of all) {
      const key = small * 2 ** 33;
      if (keys.delete(slot)) index.delete(slot);
      else {
        keys.set(slot, key);
        index.add(slot, key);
      }
      expect(index.oldestAt(key)).toBe([...keys].find(([, own]) => own === key)?.[0] ?? -1);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});
