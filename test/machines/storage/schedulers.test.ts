import { describe, expect, it } from "vitest";
import { HeadQueue } from "../../../machines/storage/head-queue.ts";
import { diskSchedulers } from "../../../machines/storage/schedulers.ts";

const queue = [
  { name: "a", position: 0.9, deadline: 12 },
  { name: "b", position: 0.1, deadline: 25 },
  { name: "c", position: 0.6, deadline: 18 },
  { name: "d", position: 0.3, deadline: 11 },
  { name: "e", position: 0.7, deadline: 21 },
];

function orderOf(method: keyof typeof diskSchedulers, { quantum = 10, outward = true } = {}) {
  const order = diskSchedulers[method](Object.freeze(queue), { position: 0.5, outward }, quantum);
  return order.map(({ name }) => name).join("");
}

describe("disk schedulers, with the head in the middle", () => {
  it.each([
    ["fcfs", true, "abcde"],
    ["edf", true, "daceb"],
    ["scan", true, "ceadb"],
    ["scan", false, "dbcea"],
    ["c-scan", true, "ceabd"],
    ["c-scan", false, "ceabd"],
    ["scan-edf", true, "cadbe"],
    ["scan-edf", false, "dcaeb"],
  ] as const)("%s (outward: %s) serves %s", (method, outward, order) => {
    expect(orderOf(method, { outward })).toBe(order);
  });

  it("SCAN-EDF is EDF at a small quantum and SCAN at a large one", () => {
    expect(orderOf("scan-edf", { quantum: 1 })).toBe(orderOf("edf"));
    expect(orderOf("scan-edf", { quantum: 100 })).toBe(orderOf("scan"));
  });

  it("perturbed deadlines go from EDF to SCAN too", () => {
    // At a quantum of 20 the deadlines are a 16, b 39, c 19, d 23 and e 23.
    expect(orderOf("scan-edf-perturbed", { quantum: 20 })).toMatch(/^ac(de|ed)b$/);
    expect(orderOf("scan-edf-perturbed", { quantum: 1 })).toBe(orderOf("edf"));
    for (const outward of [true, false]) {
      expect(orderOf("scan-edf-perturbed", { quantum: 1000, outward })).toBe(orderOf("scan", { outward }));
    }
  });
});

describe("a head's queue", () => {
  it("serves a newcomer ahead of the head in this sweep, and one behind it on the way back", () => {
    const waiting = new HeadQueue(diskSchedulers.scan, 1);
    const add = (position: number) => waiting.add({ position, deadline: 0 });
    const take = () => waiting.take()?.position;
    [0.8, 0.4].forEach(add);
    expect(take()).toBe(0.4);
    [0.3, 0.6].forEach(add);
    expect([take(), take(), take(), take()]).toEqual([0.6, 0.8, 0.3, undefined]);
  });
});
