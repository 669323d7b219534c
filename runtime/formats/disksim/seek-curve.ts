import { tabulate } from "../../../machines/storage/drive/mechanical/geometry.ts";
import type { SeekCurve } from "../../../machines/storage/drive/mechanical/spec.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { type Block, numberIn, wordsIn } from "./block.ts";
import { readSeekFile } from "./seek-file.ts";
import { fileNamedBy } from "./syntax.ts";

const MILLISECOND = 1e6;

type CurveReader = (mechanics: Block, longest: number) => SeekCurve;

function numbersIn(mechanics: Block, name: string, count: number): number[] {
  const items = mechanics.list(name);
  if (items.length !== count) {
    refuse(mechanics.value(name).place, `${quote(name)} has ${items.length} values`, `give ${count}`);
  }
  return items.map((item) => numberIn(item, `a value of ${quote(name)}`, { min: -10_000, max: 1e7 }));
}

const threeSeeks = (mechanics: Block) => ({
  shortest: mechanics.time("Single cylinder seek time"),
  mean: mechanics.time("Average seek time"),
  full: mechanics.time("Full strobe seek time"),
});

const constant: CurveReader = (mechanics) => [{ distance: 1, time: Math.round(mechanics.time("Constant seek time")) }];

/** Two straight lines, which meet at a third of the stroke. */
const linear: CurveReader = (mechanics, longest) => {
  const { shortest, mean, full } = threeSeeks(mechanics);
  return [
    { distance: 1, time: Math.round(shortest) },
    { distance: Math.max(1, longest / 3), time: Math.round(mean) },
    { distance: longest, time: Math.round(full) },
  ];
};

/** A root and a line. Between two random cylinders the mean distance is 1/3 of the stroke, and its mean root 8/15. */
const curve: CurveReader = (mechanics, longest) => {
  const { shortest, mean, full } = threeSeeks(mechanics);
  const root = 5 * (mean - shortest) - (5 / 3) * (full - shortest);
  return tabulate((distance) => {
    const share = (distance - 1) / Math.max(1, longest - 1);
    return shortest + root * Math.sqrt(share) + (full - shortest - root) * share;
  }, longest);
};

/** Ruemmler and Wilkes: a root up to the bend, and a line from there. `measured` replaces the shortest seeks. */
function rootThenLine(mechanics: Block, longest: number, measured: readonly number[]): SeekCurve {
  const values = numbersIn(mechanics, "HPL seek equation values", 6);
  const [bend = 0, rootBase = 0, root = 0, lineBase = 0, slope = 0, single = -1] = values;
  const shortest = measured.length === 0 && single !== -1 ? [single] : measured;
  const milliseconds = (distance: number) =>
    shortest[distance - 1] ?? (distance < bend ? rootBase + root * Math.sqrt(distance) : lineBase + slope * distance);
  return tabulate((distance) => milliseconds(distance) * MILLISECOND, longest, [bend - 1, bend]);
}

const extracted: CurveReader = (mechanics, longest) => {
  const { text, place } = wordsIn(mechanics.value("Full seek curve"), "the seek curve");
  const points = readSeekFile(fileNamedBy(text, place), place);
  // Measurements stop short of the full stroke, and are noisy, so the slope is that of their second half.
  const last = points.at(-1) as SeekCurve[number];
  const middle = points.findLast(({ distance }) => distance < last.distance / 2);
  if (middle === undefined || last.distance >= longest) return points;
  const slope = Math.max(0, (last.time - middle.time) / (last.distance - middle.distance));
  return [...points, { distance: longest, time: Math.round(last.time + slope * (longest - last.distance)) }];
};

const SEEK_TYPES = {
  constant,
  const: constant,
  linear,
  curve,
  hpl: (mechanics, longest) => rootThenLine(mechanics, longest, []),
  hplplus10: (mechanics, longest) => rootThenLine(mechanics, longest, numbersIn(mechanics, "First ten seek times", 10)),
  extracted,
} satisfies Record<string, CurveReader>;

export function readSeekCurve(mechanics: Block, cylinders: number): SeekCurve {
  const type = mechanics.choice("Seek type", Object.keys(SEEK_TYPES) as (keyof typeof SEEK_TYPES)[]);
  const points = SEEK_TYPES[type](mechanics, Math.max(1, cylinders - 1));
  const absurd = points.find(({ time }) => !(time >= 0 && time <= 10_000 * MILLISECOND));
  if (absurd) {
    const what = `a seek of ${absurd.distance} cylinders would take ${absurd.time / MILLISECOND} ms`;
    refuse(mechanics.value("Seek type").place, what, "check the seek figures, which are in milliseconds");
  }
  return points;
}
