import { type Place, refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import { isComment } from "../../table/cells.ts";
import { keyedFields, ProbedTracks } from "../probed-tracks.ts";
import { statedUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";

const LABEL = /^\W*(packet|frame)\W+\w+=/i;
const SIZE = /\b(?:pkt_)?size=/gi;
/** With `print_section=0`, a stream's line begins with its index and the format's with the file name. */
const OTHER_SECTION =
  /^"?(?:side_data|(?:format|stream|stream_group|program|chapter|subtitle|timecode|component|piece|log|error|\w+_version)\b|(?:index|filename|program_id)=)/i;
const LOG_LINE = /^\[.+ @ \w+\]|^last message repeated/i;
/** What sets the first half of a record apart from a title. */
const RECORD_START =
  /^\W*(?:(?:packet|frame)\s*[|,;]|(?:codec_type|media_type|stream_index|key_frame|[pd]ts|pkt_)\w*=)/i;

const labelOf = (text: string): string | undefined => LABEL.exec(text)?.[1]?.toLowerCase();

/** A line with a size among several named values. */
const isRecord = (text: string): boolean =>
  text.search(SIZE) >= 0 &&
  (LABEL.test(text) || /=.*[|,;\t].*=/.test(text)) &&
  !OTHER_SECTION.test(text) &&
  !isComment(text);

/** ffprobe's `compact` format, one record a line. A line that is nothing else is part of a record, and is refused. */
export const ffprobeCompact: Layout = {
  name: "ffprobe key=value",
  open({ lines }, source) {
    const labels = new Set(lines.flatMap(({ text }) => (isRecord(text) ? [labelOf(text)] : [])));
    if (labels.size === 0) return undefined;
    const tracks = new ProbedTracks(source);
    let begun = false;
    let previous = "";

    function holdsNoFrame(text: string): boolean {
      if (!/\w/.test(text) || isComment(text) || OTHER_SECTION.test(text) || LOG_LINE.test(text)) return true;
      // Frames may be shown without sizes beside packets that have them, or the reverse.
      if (LABEL.test(text)) return !labels.has(labelOf(text));
      // ffprobe itself breaks the line after side data.
      if (text.startsWith("|") && /side_data/i.test(previous)) return true;
      return !begun && !RECORD_START.test(text);
    }

    return {
      read(text, place) {
        if (isRecord(text) || /^(?:pkt_)?size=\d+\W*$/i.test(text)) {
          refuseIfJoined(text, place);
          tracks.add(keyedFields(text), place);
          begun = true;
        } else if (!holdsNoFrame(text)) {
          const advice = "put each record on one line, or write the file again with ffprobe";
          refuse(place, `${quote(text)} is not a whole record`, advice);
        }
        previous = text;
      },
      finish: () => ({ frames: tracks.firstVideo(), unit: statedUnit(source, "bytes") }),
    };
  },
};

function refuseIfJoined(text: string, place: Place): void {
  const [own = ""] = text.split(/side_data/i, 1);
  if ((own.match(SIZE)?.length ?? 0) > 1) refuse(place, "this line has two sizes", "put each record on its own line");
}
