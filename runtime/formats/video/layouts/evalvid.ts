import { shapeOf } from "../../table/head.ts";
import type { Layout } from "../trace/layout.ts";
import { tableReader } from "../trace/table.ts";

/** Number, type, bytes, packets, and the second at which the frame was sent. */
export const evalVid: Layout = {
  name: "EvalVid",
  open(head, { unit = "bytes" }) {
    if (shapeOf(head) !== "number type number number number") return undefined;
    return tableReader(head, { type: 1, size: 2, time: { column: 4, perSecond: 1 }, sendTimes: true, unit });
  },
};
