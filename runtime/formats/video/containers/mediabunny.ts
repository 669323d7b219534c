import type { EncodedPacket, InputTrack } from "mediabunny";
import type { Reading } from "../frames.ts";
import { BITS_PER, Frames } from "../frames.ts";
import type { Piece } from "./pieces.ts";
import { bytesIn, readerOf } from "./pieces.ts";

/** Undefined where mediabunny does not know the container, or finds the file damaged. */
export async function readWithMediabunny(
  pieces: readonly Piece[],
): Promise<(Omit<Reading, "unit"> & { readonly knowsKeys: boolean }) | undefined> {
  // Loaded here, so that only those who import a video wait for it.
  const { CustomSource, EncodedPacketSink, Input, Logging, LogLevel, MATROSKA, MP4, MPEG_TS, QTFF, WEBM } =
    await import("mediabunny");
  // It warns of codecs that it could not decode, which does not matter to their sizes.
  Logging.level = LogLevel.Silent;
  const source = new CustomSource({
    getSize: () => bytesIn(pieces),
    read: readerOf(pieces),
    prefetchProfile: "fileSystem",
    handleUnhandledError: () => {},
  });
  const input = new Input({ source, formats: [MP4, QTFF, MATROSKA, WEBM, MPEG_TS] });
  try {
    const [video] = await input.getVideoTracks();
    if (video === undefined) return undefined;
    const packetsOf = (track: InputTrack) =>
      new EncodedPacketSink(track).packets(undefined, undefined, { metadataOnly: true });
    const others = (await input.getTracks())
      .filter((track) => track !== video)
      .map((track) => new Follower(packetsOf(track)));
    const frames = new Frames();
    for await (const { byteLength, timestamp, duration, type } of packetsOf(video)) {
      frames.add(byteLength * BITS_PER.bytes, timestamp, type === "key");
      for (const other of others) frames.addOther(await other.bitsBefore(timestamp + duration));
    }
    if (frames.count === 0) return undefined;
    const format = await input.getFormat();
    const announced = (await video.getDurationFromMetadata()) ?? 0;
    // Matroska gives one duration for all tracks, and its sound may outlast the picture.
    const isOutlasted = (format === MATROSKA || format === WEBM) && (await input.computeDuration()) >= announced - 1;
    return {
      frames,
      layout: `${format.name} video`,
      announcedSeconds: isOutlasted ? 0 : announced - Math.max(0, frames.seconds[0] ?? 0),
      knowsKeys: video.codec !== null || frames.keys.length === frames.count,
    };
  } catch {
    return undefined;
  } finally {
    input.dispose();
  }
}

/** A longer one, such as a large chunk of PCM, belongs to no one block. */
const LONGEST_PACKET_SECONDS = 2;

/** Another track, which is read in step with the picture so that the file is passed through once. */
class Follower {
  private readonly packets: AsyncIterator<EncodedPacket, void>;
  private next: IteratorResult<EncodedPacket, void> | undefined;

  constructor(packets: AsyncIterator<EncodedPacket, void>) {
    this.packets = packets;
  }

  async bitsBefore(seconds: number): Promise<number> {
    let bytes = 0;
    for (
      this.next ??= await this.packets.next();
      !this.next.done && this.next.value.timestamp < seconds;
      this.next = await this.packets.next()
    )
      bytes += this.next.value.duration > LONGEST_PACKET_SECONDS ? 0 : this.next.value.byteLength;
    return bytes * BITS_PER.bytes;
  }
}
