import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { blocksOf, importFile, scratch, sum } from "./support.ts";

const { folder, importText } = scratch();
const run = async (tool: string, words: string[]) =>
  (await promisify(execFile)(tool, ["-v", "error", ...words])).stdout;

const installed = ["ffmpeg", "ffprobe"].every((tool) => spawnSync(tool, ["-version"]).status === 0);
if (!installed) console.warn("Skipped the tests on real video files: they need ffmpeg and ffprobe.");

const H264 = "-c:v libx264 -pix_fmt yuv420p -sc_threshold 0 -c:a aac";
const CLIPS = {
  "clip.mp4": H264,
  "clip.mkv": H264,
  "clip.ts": H264,
  "mpeg2.ts": "-c:v mpeg2video",
  "-odd $name; 'x:y'.mpg": "-c:v mpeg1video",
};

describe.skipIf(!installed)("real video files with sound (needs ffmpeg)", () => {
  beforeAll(async () => {
    const inputs = "-f lavfi -i sine=d=2 -f lavfi -i testsrc=d=2:s=96x64:r=25".split(" ");
    const outputs = Object.entries(CLIPS).flatMap(([name, codecs]) => [
      ...`-map 0 -map 1 -g 10 -bf 2 ${codecs}`.split(" "),
      join(folder, name),
    ]);
    await run("ffmpeg", [...inputs, ...outputs, "-map", "0", join(folder, "sound.m4a")]);
  });

  it.each(Object.keys(CLIPS))("agrees with ffprobe on %s", async (name) => {
    const file = join(folder, name);
    const [film, json] = await Promise.all([
      importFile(file, { gop: 10 }),
      run("ffprobe", ["-show_packets", "-of", "json", file]),
    ]);
    const { packets } = JSON.parse(json) as { packets: { codec_type: string; size: string }[] };
    const bits = packets.filter((packet) => packet.codec_type === "video").map(({ size }) => 8 * Number(size));
    expect(bits.length).toBeLessThan(packets.length);
    expect(film).toMatchObject({ frames: bits.length, bits: sum(bits), spec: { frameRate: 25 } });
    expect(blocksOf(film)).toEqual([0, 10, 20, 30, 40].map((first) => sum(bits.slice(first, first + 10))));
    expect((await importText(json, { gop: 10 })).spec).toEqual(film.spec);
  });

  it.each(["-show_packets", "-show_frames"])("reads the CSV of ffprobe %s as it reads the video", async (show) => {
    const file = join(folder, "clip.ts");
    const film = await importText(await run("ffprobe", [show, "-of", "csv", file]));
    expect(film.spec.framesPerBlock).toBe(10);
    expect(film.spec).toEqual((await importFile(file)).spec);
  });

  it("refuses sound alone, and bytes that are no video", async () => {
    await expect(importFile(join(folder, "sound.m4a"))).rejects.toThrow(/no video track/);
    await expect(importText(Buffer.alloc(500))).rejects.toThrow(/neither a video file nor a text trace/);
  });
});

afterEach(() => vi.unstubAllEnvs());

it("says what to install when it needs ffprobe and finds none", async () => {
  vi.stubEnv("PATH", folder);
  await expect(importText(Buffer.alloc(500))).rejects.toThrow(/install FFmpeg/);
});
