import { BITS_PER, Frames, type Reading } from "../frames.ts";

/** Undefined where mediabunny does not know the container or the codec, or finds the file damaged. */
export async function readWithMediabunny(file: string): Promise<Omit<Reading, "unit"> | undefined> {
  // Loaded here, so that only those who import a video wait for it.
  const { EncodedPacketSink, FilePathSource, Input, Logging, LogLevel, MATROSKA, MP4, MPEG_TS, QTFF, WEBM } =
    await import("mediabunny");
  // It warns of codecs that it could not decode, which does not matter to their sizes.
  Logging.level = LogLevel.Silent;
  const input = new Input({ source: new FilePathSource(file), formats: [MP4, QTFF, MATROSKA, WEBM, MPEG_TS] });
  try {
    const [track] = await input.getVideoTracks();
    if (track === undefined) return undefined;
    const frames = new Frames();
    for await (const packet of new EncodedPacketSink(track).packets(undefined, undefined, { metadataOnly: true })) {
      frames.add(packet.byteLength * BITS_PER.bytes, packet.timestamp, packet.type === "key");
    }
    return frames.count === 0 ? undefined : { frames, layout: `${(await input.getFormat()).name} video` };
  } catch {
    return undefined;
  } finally {
    input.dispose();
  }
}
