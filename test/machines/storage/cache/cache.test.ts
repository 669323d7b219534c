import { expect, test } from "vitest";
import { cache } from "../../../../machines/storage/cache/cache.ts";
import { start } from "../../support.ts";
import { answer, request, told } from "../layers.ts";

const cacheWith = (settings) =>
  start(cache, {
    self: "cache",
    below: "disk",
    lengthOf: () => 950,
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
  expect(told(wait(0.1))).toEqual(["w disk 0+20"]);
});

test("a writer waits while the cache is full of unwritten data", () => {
  const { send, snapshot } = cacheWith({ writeBack: true });
  const [flush] = send(write(0, 150));
  expect(send(write(500, 150))).toEqual([]);
  expect(snapshot().value).toBe("congested");
  expect(told(send(answer(flush)))).toEqual(["w disk 500+150", "done"]);
});

test("a fixed hit ratio is met", () => {
  const { send } = cacheWith({ size: undefined, hitRatio: 0.3 });
  const hits = Array.from({ length: 2000 }, () => send(request(0, 10))[0].type).filter((type) => type === "IO_FINISH");
  expect(Math.abs(hits.length - 600)).toBeLessThan(4 * Math.sqrt(2000 * 0.21));
});
