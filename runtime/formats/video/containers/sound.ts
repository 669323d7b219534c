import { statSync } from "node:fs";

/** The bit rate and the playing time of a file that holds sound and no picture. Nothing for any other file. */
export async function readSound(file: string): Promise<{ bitRate: number; seconds: number } | undefined> {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  const { ALL_FORMATS, FilePathSource, Input } = await import("mediabunny");
  const input = new Input({ formats: ALL_FORMATS, source: new FilePathSource(file) });
  try {
    const track = (await input.getPrimaryVideoTrack()) ? null : await input.getPrimaryAudioTrack();
    const sound = track && {
      bitRate: (await track.computePacketStats()).averageBitrate,
      seconds: await track.computeDuration(),
    };
    return sound && sound.bitRate > 0 && sound.seconds > 0 ? sound : undefined;
  } catch {
    // The readers of films will say what is wrong with it.
    return undefined;
  } finally {
    input.dispose();
  }
}
