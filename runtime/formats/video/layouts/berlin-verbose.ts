import { shapeOf } from "../../table/head.ts";
import type { Layout } from "../trace/layout.ts";
import { tableReader } from "../trace/table.ts";

/** Number, type, milliseconds, bytes. */
export const berlinVerbose: Layout = {
  name: "TU Berlin verbose",
  open(head, { unit = "bytes" }) {
    if (shapeOf(head) !== "number type number number") return undefined;
    return tableReader(head, { type: 1, time: { column: 2, perSecond: 1000 }, size: 3, unit });
  },
};
