import { type Place, refuse } from "../../input/problem.ts";
import { keyedFields, ProbedTracks } from "../probed-tracks.ts";
import { statedUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";

const SECTION_START = /^\[(?:packet|frame)\]$/i;
const SECTION_END = /^\[\/(?:packet|frame)\]$/i;
/** It begins with its section's name or, where that is left out, is known by its size. */
const ONE_LINE_RECORD = /^(?:(?:packet|frame)[|,;]\w+=|(?:\w+=[^|,;]*[|,;])*(?:pkt_)?size=)/i;

/** ffprobe's formats that name every value: the default, in `[PACKET]` sections, and `compact`, one record a line. */
export const ffprobeKeyed: Layout = {
  name: "ffprobe key=value",
  open({ lines }, source) {
    const sectioned = lines.some(({ text }) => SECTION_START.test(text));
    if (!sectioned && !lines.some(({ text }) => ONE_LINE_RECORD.test(text))) return undefined;
    const tracks = new ProbedTracks(source);
    let section: { text: string; place: Place } | undefined;
    return {
      read(text, place) {
        if (!sectioned) {
          if (ONE_LINE_RECORD.test(text)) tracks.add(keyedFields(text), place);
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
