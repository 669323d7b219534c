import { statedUnit } from "../source.ts";
import type { Layout } from "../trace/layout.ts";
import { tableReader } from "../trace/table.ts";

const MARKS = /^\W*(?:size\s+file\s+output\s+from|num\W+type\W+size\W*$)/i;

/** `mpeg_stat -size`: number, type, bits. */
export const mpegStatSizes: Layout = {
  name: "mpeg_stat sizes",
  open(head, source) {
    const marked = head.preamble.some(({ text }) => MARKS.test(text)) || /\.sz$/i.test(source.file);
    if (!marked || head.width !== 3) return undefined;
    return tableReader(head, { type: 1, size: 2, unit: statedUnit(source, "bits") });
  },
};
