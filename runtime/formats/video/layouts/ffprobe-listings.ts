import type { Place } from "../../../support/problem.ts";
import { refuse } from "../../../support/problem.ts";
import { keyedFields, ProbedTracks } from "../probed-tracks.ts";
import { statedUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";

const XML_RECORD = /^<(?:packet|frame)\s/i;
/** The record that a line of the flat format belongs to, or that a heading of the ini format begins. */
const NUMBERED = /^\[?(?:packets|frames|packets_and_frames)\.(?:packet|frame)\.\d+/i;

export const ffprobeXml: Layout = {
  name: "ffprobe XML",
  open({ lines }, source) {
    if (!lines.some(({ text }) => /^<(?:\?xml|ffprobe)/i.test(text))) return undefined;
    if (!lines.some(({ text }) => XML_RECORD.test(text)))
      refuse(
        { file: source.file },
        "this XML is not a list of packets or frames",
        "write one with ffprobe -show_packets -of xml",
      );
    const tracks = new ProbedTracks(source);
    let isClosed = false;
    return {
      read(text, place) {
        if (XML_RECORD.test(text)) tracks.add(keyedFields(text), place);
        isClosed ||= /<\/(?:\w+:)?ffprobe>/i.test(text);
      },
      finish() {
        if (!isClosed) refuse({ file: source.file }, "the XML is cut short", "write it again with ffprobe");
        return { frames: tracks.firstVideo(), unit: statedUnit(source, "bytes") };
      },
    };
  },
};

/** ffprobe's `flat` and `ini` formats, which number their records. */
export const ffprobeNumbered: Layout = {
  name: "ffprobe key=value",
  open({ lines }, source) {
    if (!lines.some(({ text }) => NUMBERED.test(text))) return undefined;
    const tracks = new ProbedTracks(source);
    let record: { name: string | undefined; text: string; place: Place } | undefined;
    const close = () => record?.name && tracks.add(keyedFields(record.text), record.place);
    return {
      read(text, place) {
        const name = NUMBERED.exec(text)?.[0];
        if (name !== record?.name && (name || /^\[|^\w+\./.test(text))) {
          close();
          record = { name, text: "", place };
        }
        if (record) record.text += `${text}|`;
      },
      finish() {
        close();
        return { frames: tracks.firstVideo(), unit: statedUnit(source, "bytes") };
      },
    };
  },
};
