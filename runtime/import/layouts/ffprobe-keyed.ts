import { type Place, refuse } from "../../input/problem.ts";
import { keyedFields, ProbedTracks } from "../probed-tracks.ts";
import { statedUnit } from "../source.ts";
import { isComment } from "../trace/cells.ts";
import type { Layout } from "../trace/layout.ts";

const SECTION_START = /^\[(?:packet|frame)\]$/i;
const SECTION_END = /^\[\/(?:packet|frame)\]$/i;
const OTHER_SECTION = /^"?(?:format|stream|side_data|program)\b/i;

/** A line with a size among several named values. */
const isRecord = (text: string): boolean =>
  /\b(?:pkt_)?size=/i.test(text) &&
  /^\W*(?:packet|frame)\W+\w+=|=.*[|,;\t].*=/i.test(text) &&
  !OTHER_SECTION.test(text) &&
  !isComment(text);

/** ffprobe's formats that name every value: the default, in `[PACKET]` sections, and `compact`, one record a line. */
export const ffprobeKeyed: Layout = {
  name: "ffprobe key=value",
  open({ lines }, source) {
    const sectioned = lines.some(({ text }) => SECTION_START.test(text));
    if (!sectioned && !lines.some(({ text }) => isRecord(text))) return undefined;
    const tracks = new ProbedTracks(source);
    let section: { text: string; place: Place } | undefined;
    return {
      read(text, place) {
        if (!sectioned) {
          if (isRecord(text)) tracks.add(keyedFields(text), place);
        } else if (SECTION_START.test(text)) {
          section = { text: "", place };
        } else if (section && SECTION_END.test(text)) {
          tracks.add(keyedFields(section.text), section.place);
          section = undefined;
        } else if (section) {
          section.text += `${text}|`;
        }
      },
      finish() {
        if (section) refuse(section.place, "the file ends inside this section", "write it again with ffprobe");
        return { frames: tracks.firstVideo(), unit: statedUnit(source, "bytes") };
      },
    };
  },
};
