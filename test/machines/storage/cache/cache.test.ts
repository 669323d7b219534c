import { expect, test } from "vitest";
import { cache } from "../../../../machines/storage/cache/cache.ts";
import { start } from "../../support.ts";
import { answer, request, told } from "../layers.ts";

const cacheWith = (settings, more = {}) =>
  start(cache, {
    self: "cache",
    below: "disk",
    lengthOf: () => 950,
    shapeOf: () => ({ wholeStripeBits: 40, enoughBits: 120 }),
    ...more,
    cache: { size: 200, line: 100, readAhead: 0, writeBack: false, latency: 0, ...settings },
  });
const write = (offset, length) => request(offset, length, { write: true });

test("the least recently used line makes way", () => {
  const { send } = cacheWith({});
  const isHit = (line) => {
    const [sent] = send(request(line * 100, 10));
    if (sent.type === "IO_REQUST") send(answer(sent));
    return sent.type === "IO_FINISH";
  };
  expect([0, 1, 0, 2, 0, 1, 2, 1].map(isHit)).toEqual([false, false, true, false, true, false, false, true]);
});

test("read-ahead fetches beyond the request but not the file, and nothing twice", () => {
  const { send } = cacheWith({ size: 1000, readAhead: 200 });
  const [fetch] = send(request(600, 10));
  expect(told([fetch])).toEqual(["r disk 600+350"]);
  expect(send(request(800, 10))).toEqual([]);
  expect(told(send(answer(fetch)))).toEqual(["done", "done"]);
});

test("write-back confirms at once, and stores neighbouring writes as one", () => {
  const { send, wait } = cacheWith({ size: 1000, writeBack: true });
  expect(told([...send(write(0, 10)), ...send(write(10, 10))])).toEqual(["done", "done"]);
  expect(told(wait(10))).toEqual(["w disk 0+20"]);
});

test("a writer waits while the cache is full of unwritten data", () => {
  const { send, snapshot } = cacheWith({ writeBack: true });
  const [flush] = send(write(0, 160));
  expect(send(write(520, 160))).toEqual([]);
  expect(snapshot().value).toBe("congested");
  expect(told(send(answer(flush)))).toEqual(["w disk 520+160", "done"]);
});

test("a fixed hit ratio is met", () => {
  const { send } = cacheWith({ size: undefined, hitRatio: 0.3 });
  const hits = Array.from({ length: 2000 }, () => send(request(0, 10))[0].type).filter((type) => type === "IO_FINISH");
  expect(Math.abs(hits.length - 600)).toBeLessThan(4 * Math.sqrt(2000 * 0.21));
});

test("it stores whole stripes, and keeps the rest for the next write", () => {
  const { send } = cacheWith({ size: 1000, writeBack: true });
  expect(told(send(write(0, 130)))).toEqual(["w disk 0+120", "done"]);
  expect(told(send(write(130, 115)))).toEqual(["w disk 120+120", "done"]);
});

test("when half of it is gathering, the longest run goes first", () => {
  const { send } = cacheWith({ size: 300, writeBack: true });
  send(write(1000, 30));
  send(write(2000, 90));
  expect(told(send(write(3000, 35)))).toEqual(["w disk 2000+80", "done"]);
});

test("a writer beyond its share is answered only once its data is stored", () => {
  const { send } = cacheWith({ size: 1000, writeBack: true }, { writerShare: 0.2 });
  expect(told(send(write(0, 120)))).toEqual(["w disk 0+120", "done"]);
  const [flush, ...none] = send(write(120, 120));
  expect([none, told(send(answer(flush)))]).toEqual([[], ["done"]]);
});

test.each([false, true])("a commit waits for the file's data, and tells whether it was lost (%s)", (failed) => {
  const { send } = cacheWith({ size: 1000, writeBack: true });
  send(write(0, 10));
  const [flush] = send(request(0, 0, { commits: true }));
  expect(told([flush, ...send(answer(flush, failed))])).toEqual(["w disk 0+10", failed ? "failed" : "r disk 0+0"]);
});

test.each([
  [false, 1],
  [true, 0],
])("a failed flush loses data unless the volume is redundant (%s)", (isRedundant, losses) => {
  const { send, seen } = cacheWith({ size: 1000, writeBack: true }, { isRedundant });
  send(answer(send(write(0, 120))[0], true));
  expect(seen("cachedDataLost")).toHaveLength(losses);
});

test("a deleted file's data is not stored", () => {
  const { send, wait } = cacheWith({ size: 1000, writeBack: true });
  send(request(0, 10, { write: true, file: "a" }), { type: "IO_FILSET", file: "a", length: undefined });
  expect(wait(30)).toEqual([]);
});
