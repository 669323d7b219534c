import type { Reading } from "../frames.ts";
import { type Source, statedUnit } from "../source.ts";
import { readWithFfprobe } from "./ffprobe.ts";
import { readWithMediabunny } from "./mediabunny.ts";

/** The packets of the first video track, none of them decoded. */
export async function readVideo(source: Source): Promise<Reading> {
  const { frames, layout } = (await readWithMediabunny(source.file)) ?? (await readWithFfprobe(source));
  return { frames, layout, unit: statedUnit(source, "bytes") };
}
