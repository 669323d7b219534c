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
  [/leaps back by 8 s at frame 201/, [...steady(200, 25), ...steady(200, 25)]],
  [/leaps ahead by 592 s at frame 201/, [...steady(200, 25), ...steady(200, 25, 600)]],
  [/stray timestamp .* frame 200/, steady(400, 25).with(199, 5000)],
  [/leaps back .* frame 2,/, steady(400, 25).with(0, 5000)],
])("repairs the times, and says that there is a %s", async (warning, times) => {
  const film = await importTimes(times);
  expect([film.spec.frameRate, blocksOf(film)]).toEqual([25, Array(16).fill(25)]);
  expect(film.warnings[0].what).toMatch(warning);
});

it("asks for the rate where the times stand still", () =>
  expect(importTimes(range(20).fill(0))).rejects.toThrow(/--fps/));

it("takes two packets with one time for the fields of a frame, with or without --fps", async () => {
  const text = ["time [s], size [bits]", ...steady(50, 25).flatMap((time) => [`${time}, 1000`, `${time}, 600`])].join(
    "\n",
  );
  for (const fps of [undefined, 25]) expect(blocksOf(await importText(text, { fps }))).toEqual([40_000, 40_000]);
});

it("reads a column of gaps", async () => {
  const film = await importText(`bytes, secondsToNextFrame\n${"500, 0.04\n".repeat(50)}`);
  expect([film.spec.frameRate, blocksOf(film)]).toEqual([25, [100_000, 100_000]]);
});
