import { type Place, refuse } from "../../../support/problem.ts";
import { keyedFields, ProbedTracks } from "../probed-tracks.ts";
import { statedUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";

const SECTION_START = /^\[(?:packet|frame)\]$/i;
const SECTION_END = /^\[\/(?:packet|frame)\]$/i;
const ADVICE = "write the file again with ffprobe";

/** ffprobe's default format: one named value a line, in `[PACKET]` or `[FRAME]` sections. */
export const ffprobeSections: Layout = {
  name: "ffprobe key=value",
  open({ lines }, source) {
    if (!lines.some(({ text }) => SECTION_START.test(text))) return undefined;
    const tracks = new ProbedTracks(source);
    let section: { text: string; place: Place } | undefined;
    return {
      read(text, place) {
        if (SECTION_START.test(text)) {
          if (section) refuse(section.place, "this section is not closed", ADVICE);
          section = { text: "", place };
        } else if (SECTION_END.test(text)) {
          if (!section) refuse(place, "this closes a section that was not opened", ADVICE);
          tracks.add(keyedFields(section.text), section.place);
          section = undefined;
        } else if (section) {
          section.text += `${text}|`;
        }
      },
      finish() {
        if (section) refuse(section.place, "the file ends inside this section", ADVICE);
        return { frames: tracks.firstVideo(), unit: statedUnit(source, "bytes") };
      },
    };
  },
};
