import { sumOf } from "../../../../machines/core/sum.ts";
import { parseNumber } from "../../../support/number.ts";
import { refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import { columnOf, type Head } from "../../table/head.ts";
import { ticksPerSecondIn } from "../../table/names.ts";
import type { Unit } from "../frames.ts";
import { givenUnit, type Source, statedUnit } from "../source.ts";
import { findColumn, findHeader, type Header, NAMES, unitIn } from "../trace/header.ts";
import type { Layout } from "../trace/layout.ts";
import { type Columns, tableReader } from "../trace/table.ts";

/** Narrower than a factor of 1,000, so that at most one unit of time fits. */
const USUAL_FPS = { min: 4, max: 300 };

/** Any table whose header, or a comment above it, names a size column. */
export const namedColumns: Layout = {
  name: "named columns",
  open(head, source) {
    const header = findHeader(head);
    const size = header && findColumn(header.names, NAMES.size);
    // ffprobe's rows may be of several tracks, which its own layout sorts out.
    if (!header || size === undefined || header.names.some(isTrackName)) return undefined;
    const { names } = header;
    const time = timeColumn(head, header);
    return tableReader(head, {
      size,
      unit: unitOf(names[size] ?? "", header, source, time !== undefined),
      time,
      sendTimes: time && /\bsen[dt]/.test(names[time.column] ?? ""),
      type: findColumn(names, NAMES.type),
      key: findColumn(names, NAMES.key),
    });
  },
};

const isTrackName = (name: string): boolean => /^(?:codec type|media type|stream index)$/.test(name);

function unitOf(name: string, { row: { place } }: Header, source: Source, timed: boolean): Unit {
  if (/\b(?:[km]i?|kilo|mega)(?:b|bits?|bytes?)\b|\/s|bps/.test(name)) {
    refuse(
      place,
      `the column ${quote(name)} is not in plain bits or bytes`,
      "convert it to one of them, and say which",
    );
  }
  const unit = unitIn(name);
  return unit ? statedUnit(source, unit, place) : givenUnit(source, place, { timed });
}

/** A time with no stated unit counts only if seconds or milliseconds make it a usual frame rate. */
function timeColumn({ rows }: Head, { names }: Header): Columns["time"] {
  const column =
    findColumn(
      names.map((name) => (findColumn([name], NAMES.gap) === undefined ? name : "")),
      NAMES.time,
    ) ?? findColumn(names, NAMES.gap);
  if (column === undefined) return undefined;
  const times = columnOf(rows, column).flatMap((cell) => parseNumber(cell.replace(",", ".")) ?? []);
  const holdsGaps = findColumn([names[column] ?? ""], NAMES.gap) !== undefined;
  const step = holdsGaps
    ? sumOf(times, Number) / times.length
    : (Math.max(...times) - Math.min(...times)) / (times.length - 1);
  const perSecond =
    ticksPerSecondIn(names[column] ?? "") ??
    [1, 1e3].find((ticks) => ticks / step >= USUAL_FPS.min && ticks / step <= USUAL_FPS.max);
  return perSecond === undefined ? undefined : { column, perSecond, holdsGaps };
}
