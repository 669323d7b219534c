import { expect, it } from "vitest";
import { blocksOf, type Options, range, scratch } from "./support.ts";

const { importText } = scratch();

/** Frames of one bit each, so that a block's size is its number of frames. */
function importTimes(seconds: readonly number[], isKey: (frame: number) => boolean = () => false, options?: Options) {
  const rows = seconds.map((time, n) => `${time.toFixed(3)} ${isKey(n) ? "I" : "P"} 1`);
  return importText(["time[s] type size[bits]", ...rows].join("\n"), options);
}

const steady = (count: number, rate: number, start = 0) => range(count).map((n) => start + n / rate);

it.each([
  [
    "the usual GoP, though the first is shorter",
    (n: number) => n === 0 || n % 12 === 10,
    [12, 12, 12, 12, 12, 12, 12, 12, 12, 2],
  ],
  ["a GoP of exactly two seconds", (n: number) => n % 50 === 0, [50, 50, 10]],
  ["seconds where the GoP is longer", (n: number) => n % 51 === 0, [25, 25, 25, 25, 10]],
  ["seconds where all frames are key frames", () => true, [25, 25, 25, 25, 10]],
  ["seconds where the GoP is unknown", (n: number) => n === 0, [25, 25, 25, 25, 10]],
])("cuts by %s", async (_, isKey, blocks) => {
  expect(blocksOf(await importTimes(steady(110, 25), isKey))).toEqual(blocks);
});

it("lets the options overrule the file", async () => {
  const film = await importTimes(steady(110, 25), (n) => n % 12 === 0, { fps: 50, gop: 40 });
  expect(film.spec.frameRate).toBe(50);
  expect(blocksOf(film)).toEqual([40, 40, 30]);
});

it.each([24000 / 1001, 24, 12.5, 30000 / 1001, 30, 60000 / 1001])(
  "finds %d fps in rounded, late times",
  async (rate) => {
    const film = await importTimes(steady(301, rate, 86_000));
    expect(film).toMatchObject({ variableFrameRate: false, spec: { frameRate: rate } });
  },
);

it("keeps the rate when a frame was dropped", async () => {
  expect((await importTimes(steady(500, 25).toSpliced(200, 1))).spec.frameRate).toBe(25);
});

it("keeps the rate of a short trace that ends before its last B-frames", async () => {
  expect((await importTimes(steady(61, 30).toSpliced(58, 2))).spec.frameRate).toBe(30);
});

it("cuts a variable frame rate by time", async () => {
  const film = await importTimes([...steady(60, 30, 100), ...steady(20, 10, 103), 105]);
  expect(film).toMatchObject({ variableFrameRate: true, spec: { frameRate: 80 / 5, framesPerBlock: 16 } });
  expect(blocksOf(film)).toEqual([30, 30, 0, 10, 10, 1]);
});

it.each([
  ["start again", [...steady(200, 25), ...steady(200, 25)]],
  ["leap ahead", [...steady(20, 25), 1e9]],
  ["stand still", range(20).fill(0)],
])("asks for the rate where the times %s", async (_, times) => {
  await expect(importTimes(times)).rejects.toThrow(/--fps/);
});
