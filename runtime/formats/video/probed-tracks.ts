import { readNumber } from "../../support/number.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { plural } from "../../support/show.ts";
import { quote } from "../../support/wording.ts";
import { readFrameSize } from "../table/cells.ts";
import { BITS_PER, Frames } from "./frames.ts";
import type { Source } from "./source.ts";

/** One packet or frame under ffprobe's field names. */
export type Fields = Readonly<Record<string, string | undefined>>;

/** The best first. Decode times are in order, and program streams give them for every packet. */
const TIME_FIELDS = ["dts_time", "best_effort_timestamp_time", "pts_time", "pkt_pts_time", "pkt_dts_time"];

const SELECT_ADVICE = "run ffprobe with -select_streams v:0";

interface Track {
  readonly index: number;
  readonly frames: Frames;
  readonly times: Map<string, number[]>;
  /** ffprobe said so, or gave picture types. */
  surelyVideo: boolean;
  /** Where in the file its latest frame ends, in bytes. */
  end?: number;
}

export const isMediaType = (text: string): boolean => /^(?:video|audio|subtitle|data|attachment|unknown)$/i.test(text);

/** The fields of `packet|size=12|flags=K_`, whatever the separator. Side data, which comes last, cannot replace any. */
export function keyedFields(text: string): Fields {
  const pairs = [...text.matchAll(/\b(\w+)\s*=\s*"?([^|,;"\s]*)/g)].reverse();
  return Object.fromEntries(pairs.map(([, key = "", value]) => [key.toLowerCase(), value]));
}

/** Sorts what ffprobe printed, in whichever of its formats, into tracks. */
export class ProbedTracks {
  readonly #source: Source;
  readonly #tracks = new Map<string, Track>();

  readonly #others: "by position" | "as listed";
  readonly #kinds = new Map<string, string>();
  #listedBytes = 0;
  #unlabelled = 0;

  /** What lies between frames is told by their positions in the file, or by the other packets of the list. */
  constructor(source: Source, others: "by position" | "as listed" = "as listed") {
    this.#source = source;
    this.#others = others;
  }

  /** A record that names no kind has that of its stream. */
  #kindOf({ codec_type, media_type, stream_index }: Fields): string | undefined {
    const own = (codec_type ?? media_type)?.toLowerCase();
    if (own) this.#kinds.set(stream_index ?? own, own);
    else if (stream_index === undefined) this.#unlabelled++;
    return own ?? this.#kinds.get(stream_index ?? (this.#kinds.size === 1 ? "video" : ""));
  }

  add(fields: Fields, place: Place): void {
    const kind = this.#kindOf(fields);
    const position = this.#others === "by position" ? Number(fields.pos) : this.#listedBytes;
    this.#listedBytes += Math.max(0, Math.round(Number(fields.size))) || 0;
    if (kind !== undefined && kind !== "video") {
      if (isMediaType(kind)) return;
      refuse(
        place,
        `${quote(kind)} is not a known kind of track`,
        "fix this record, or write the file again with ffprobe",
      );
    }
    const size = fields.size ?? fields.pkt_size;
    if (size === undefined) {
      refuse(place, "this packet or frame has no size", "have ffprobe show a packet's size or a frame's pkt_size");
    }
    const track = this.#trackOf(fields, kind === "video" || fields.pict_type !== undefined);
    const { frames, times, end = this.#others === "as listed" ? 0 : position } = track;
    const [bytes, between] = [readFrameSize(size, place), position > end ? position - end : 0];
    const isFirst = frames.count === 0;
    if (!isFirst) frames.addOther(between * BITS_PER.bytes);
    frames.add(bytes * BITS_PER.bytes, Number.NaN, isKey(fields));
    if (isFirst) frames.addOther(between * BITS_PER.bytes);
    if (!Number.isNaN(end)) track.end = end + between + bytes;
    for (const [name, column] of times) column.push(readTime(fields[name], place));
  }

  firstVideo(): Frames {
    const place = { file: this.#source.file };
    const tracks = [...this.#tracks.values()].sort((a, b) => a.index - b.index);
    if (tracks.length === 0) refuse(place, "the file has no video track", "check that it is the right file");
    // A track of one frame is a cover picture. Sound consists of key frames.
    const track =
      tracks.find(({ surelyVideo, frames }) => surelyVideo && frames.count > 1) ??
      tracks.find(
        ({ frames }) => tracks.length === 1 || (frames.keys.length > 0 && frames.keys.length < frames.count),
      ) ??
      refuse(place, "nothing tells which of the tracks is video", SELECT_ADVICE);
    fullest([...track.times.values()]).forEach((time, frame) => {
      track.frames.seconds[frame] = time;
    });
    if (!track.surelyVideo && tracks.length === 1 && hasSoundMixedIn(track.frames)) {
      refuse(place, "sound seems to be mixed in with the video, and nothing tells them apart", SELECT_ADVICE);
    }
    if (this.#others === "as listed")
      track.frames.addOther(Math.max(0, this.#listedBytes - (track.end ?? 0)) * BITS_PER.bytes);
    if (this.#kinds.size > 0 && this.#unlabelled > 0)
      this.#source.warn(
        `the kind of track is missing from ${plural(this.#unlabelled, "record")}, so frames may be lost`,
        "write the file again with ffprobe",
      );
    return track.frames;
  }

  #trackOf(fields: Fields, surelyVideo: boolean): Track {
    // Packets and frames that were shown together are the same data twice.
    const id = `${fields.stream_index ?? surelyVideo} ${fields.size === undefined}`;
    const track = this.#tracks.get(id) ?? {
      index: Number(fields.stream_index) || 0,
      frames: new Frames(),
      times: new Map(TIME_FIELDS.map((name) => [name, []])),
      surelyVideo,
    };
    track.surelyVideo ||= surelyVideo;
    this.#tracks.set(id, track);
    return track;
  }
}

function isKey({ flags, key_frame, pict_type }: Fields): boolean {
  if (flags !== undefined) return /^K/i.test(flags);
  return key_frame === undefined ? pict_type?.toUpperCase() === "I" : key_frame === "1";
}

const readTime = (text: string | undefined, place: Place): number =>
  !text || text.toUpperCase() === "N/A" ? Number.NaN : readNumber(text, place, "the time");

/** One kind of time must serve for the whole track, since the kinds are offset from each other. */
function fullest(columns: readonly number[][]): readonly number[] {
  const known = (column: readonly number[]) => column.reduce((count, time) => count + (Number.isNaN(time) ? 0 : 1), 0);
  return columns.reduce((best, column) => (known(column) > known(best) ? column : best));
}

const hasSoundMixedIn = (frames: Frames): boolean =>
  frames.keys.length > 0 ? hasRunsOfKeys(frames) : hasTwoBeats(frames);

/** Video has key frames throughout or seldom in a row. Sound puts runs of them between the others. */
function hasRunsOfKeys({ keys, count }: Frames): boolean {
  const inARow = keys.filter((position, at) => keys[at - 1] === position - 1).length;
  return keys.length < count && inARow > Math.max(3, count / 10);
}

/** Two tracks, each with its own beat, often come closer together than the frames of one do. */
function hasTwoBeats({ seconds }: Frames): boolean {
  const times = Float64Array.from(seconds.filter((time) => !Number.isNaN(time))).sort();
  const gaps = times
    .map((time, at) => time - (times[at - 1] ?? time))
    .subarray(1)
    .sort();
  const gapAt = (share: number) => gaps[Math.floor(share * gaps.length)] ?? 0;
  return gapAt(0.1) < gapAt(0.5) / 2.5;
}
