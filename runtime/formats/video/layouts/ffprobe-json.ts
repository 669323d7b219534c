import { type Place, refuse } from "../../../support/problem.ts";
import type { Reading } from "../frames.ts";
import { type Fields, ProbedTracks } from "../probed-tracks.ts";
import { type Source, statedUnit } from "../source.ts";
import type { Layout, LineReader } from "../trace/layout.ts";

const BEGINNING = /^(?:\{\s*(?:"|$)|\[\s*(?:\{|$))/;
const STRING_OR_BRACKET = /"(?:[^"\\]|\\.)*"?|[{}[\]]/g;
const LIST_NAME = /^"(?:packets|frames|packets_and_frames)"$/i;
const ADVICE = "write it again with ffprobe -show_packets -of json";

const FFPROBE_FIELD = /^(?:size|codec_type|media_type|stream_index|pict_type|[pd]ts|pkt_)/;

const refuseForeign = (place: Place): never =>
  refuse(
    place,
    "this JSON is not ffprobe's list of packets or frames",
    "write one with ffprobe -show_packets -of json",
  );

/** `ffprobe -of json`, or the bare list taken from it. */
export const ffprobeJson: Layout = {
  name: "ffprobe JSON",
  open({ lines }, source) {
    const first = lines.find(({ text }) => BEGINNING.test(text));
    return first && new JsonReader(source, first.place.line);
  },
};

/** A film's JSON can be larger than a string may be, so this finds each record and parses it alone. */
class JsonReader implements LineReader {
  readonly #source: Source;
  readonly #firstLine: number;
  readonly #tracks: ProbedTracks;
  #depth = 0;
  #hasRecords = false;
  #lastString = "";
  /** The depth inside the list of records, while in it. */
  #listDepth: number | undefined;
  #record: { text: string; place: Place } | undefined;

  constructor(source: Source, firstLine: number) {
    this.#source = source;
    this.#firstLine = firstLine;
    this.#tracks = new ProbedTracks(source);
  }

  read(text: string, place: Place): void {
    if ((place.line ?? 0) < this.#firstLine) return;
    let recordStart = 0;
    for (const { 0: token, index } of text.matchAll(STRING_OR_BRACKET)) {
      if (token === "{" || token === "[") {
        if (this.#depth === this.#listDepth) {
          this.#record = { text: "", place };
          recordStart = index;
        }
        this.#descend(token);
      } else if (token === "}" || token === "]") {
        this.#ascend(() => text.slice(recordStart, index + 1));
      } else {
        this.#lastString = token;
      }
    }
    if (this.#record) this.#record.text += text.slice(recordStart);
  }

  finish(): Omit<Reading, "layout"> {
    if (this.#depth !== 0) refuse(this.#record?.place ?? { file: this.#source.file }, "the JSON is cut short", ADVICE);
    if (!this.#hasRecords) refuseForeign({ file: this.#source.file });
    return { frames: this.#tracks.firstVideo(), unit: statedUnit(this.#source, "bytes") };
  }

  #descend(bracket: string): void {
    const opensList = bracket === "[" && (this.#depth === 0 || (this.#depth === 1 && LIST_NAME.test(this.#lastString)));
    this.#depth++;
    if (opensList) this.#listDepth ??= this.#depth;
  }

  #ascend(restOfRecord: () => string): void {
    if (this.#depth === this.#listDepth) this.#listDepth = undefined;
    this.#depth--;
    if (!this.#record || this.#depth !== this.#listDepth) return;
    const { text, place } = this.#record;
    this.#record = undefined;
    const fields = parseRecord(text + restOfRecord(), place);
    if (!this.#hasRecords && !Object.keys(fields).some((name) => FFPROBE_FIELD.test(name))) refuseForeign(place);
    this.#hasRecords = true;
    this.#tracks.add(fields, place);
  }
}

function parseRecord(json: string, place: Place): Fields {
  try {
    const plain = Object.entries(JSON.parse(json) as object).filter(([, value]) => typeof value !== "object");
    return Object.fromEntries(plain.map(([key, value]) => [key.toLowerCase(), String(value).trim()]));
  } catch {
    return refuse(place, "the record that begins here is not valid JSON", ADVICE);
  }
}
