import { shapeOf } from "../../table/head.ts";
import { ticksPerSecondIn } from "../../table/names.ts";
import { statedUnit } from "../source.ts";
import { findHeader, type Header, unitIn } from "../trace/header.ts";
import type { Layout } from "../trace/layout.ts";
import { tableReader } from "../trace/table.ts";

/** Number, milliseconds, type, bits, then measures of quality. */
export const asuVerbose: Layout = {
  name: "ASU verbose",
  open(head, source) {
    const header = findHeader(head);
    if (!shapeOf(head).startsWith("number number type number") || (header && !agrees(header))) return undefined;
    const unit = header ? statedUnit(source, "bits", header.row.place) : (source.unit ?? "bits");
    return tableReader(head, { time: { column: 1, perSecond: 1000 }, type: 2, size: 3, unit, ragged: true });
  },
};

const agrees = ({ names: [, time = "", , size = ""] }: Header): boolean =>
  ticksPerSecondIn(time) === 1000 && unitIn(size) === "bits";
