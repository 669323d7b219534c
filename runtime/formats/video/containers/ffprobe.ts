import { spawn } from "node:child_process";
import { resolve } from "node:path";
import { createInterface } from "node:readline";
import { refuse } from "../../../support/problem.ts";
import type { Reading } from "../frames.ts";
import { keyedFields, ProbedTracks } from "../probed-tracks.ts";
import type { Source } from "../source.ts";

/** `V` passes over cover pictures. The whitelist keeps a playlist from reaching the network. */
const ARGUMENTS = [
  ["-v", "quiet"],
  ["-protocol_whitelist", "file"],
  ["-select_streams", "V:0"],
  ["-show_entries", "packet=codec_type,pts_time,dts_time,size,flags"],
  ["-of", "compact"],
].flat();

export async function readWithFfprobe(source: Source): Promise<Omit<Reading, "unit">> {
  const place = { file: source.file };
  // With the prefix, no file name can pass for an option or a protocol.
  const child = spawn("ffprobe", [...ARGUMENTS, `file:${resolve(source.file)}`], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const ending = new Promise<number | null | Error>((settle) => child.on("error", settle).on("close", settle));
  const tracks = new ProbedTracks(source);
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      if (line.startsWith("packet|")) tracks.add(keyedFields(line), place);
    }
  } catch (error) {
    child.kill();
    throw error;
  }
  const status = await ending;
  if (status instanceof Error) {
    const what = "this is neither text nor a video that can be read without ffprobe, which could not be started";
    refuse(place, what, "install FFmpeg, or import an MP4, MOV, MKV, WebM or H.264 TS file");
  }
  if (status !== 0) {
    refuse(
      place,
      "this is neither a video file nor a text trace",
      "check that it is complete, and unpack it if it is packed",
    );
  }
  return { frames: tracks.firstVideo(), layout: "video (through ffprobe)" };
}
