import { remembered } from "../../../machines/core/containers/remembered.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import type { Band, Platters } from "./band.ts";
import { type Block, itemsIn, numberIn, type Range, type Value, wordsIn } from "./block.ts";

/** A track pattern or another index, repeated over a run of sectors. */
interface Entry {
  readonly place: Place;
  readonly cylinder: number;
  readonly childSectors: number;
  readonly childCylinders: number;
  /** The angle from one repetition to the next, in turns. */
  readonly skew: number;
  readonly sectors: number;
  /** Negative where the run goes inwards. */
  readonly cylinders: number;
  readonly isTrack: boolean;
  readonly child: number;
}

const SIGNED: Range = { min: -1e12, whole: true };
const POSITIVE: Range = { min: 1, whole: true };
const MAX_DEPTH = 16;

/** An index is one flat list, with ten values for an entry that repeats an index and eleven for a track. */
function entriesOf(index: Value): Entry[] {
  const values = itemsIn(index, "an index");
  const entries: Entry[] = [];
  for (let at = 0; at < values.length || at === 0; at += entries.at(-1)?.isTrack ? 11 : 10) {
    const field = (offset: number) =>
      values[at + offset] ?? refuse(index.place, "this index ends within an entry", "give each entry all its values");
    const { text: kind, place } = wordsIn(field(8), "the kind of an entry");
    if (!/^(TRACK|IDX)$/i.test(kind)) refuse(place, `an entry's ninth value is ${quote(kind)}`, "write TRACK or IDX");
    entries.push({
      place,
      cylinder: numberIn(field(1), "an entry's cylinder", SIGNED),
      childSectors: numberIn(field(3), "an entry's length", POSITIVE),
      childCylinders: numberIn(field(4), "an entry's length in cylinders", SIGNED),
      skew: numberIn(field(5), "an entry's angle", { min: -1e6, max: 1e6 }),
      sectors: numberIn(field(6), "an entry's run length", POSITIVE),
      cylinders: numberIn(field(7), "an entry's run of cylinders", SIGNED),
      isTrack: kind.toUpperCase() === "TRACK",
      child: numberIn(field(9), "an entry's child", { whole: true }),
    });
  }
  return entries;
}

/** Layout g4: a tree of repeated patterns, whose root is the last index. Each entry of the root becomes a band. */
export function indexedBands(layout: Block, { revolution, headSwitch, cylinderSwitch }: Platters): Band[] {
  const patterns = layout.list("TP");
  const indices = layout.list("IDX").map(entriesOf);
  const known = new Map<number, number>();
  const noChild = ({ place, child }: Entry) =>
    refuse(place, `this entry's child ${child} does not exist`, "count the patterns and indices from 0");

  const trackSectors = (entry: Entry): number =>
    entry.isTrack
      ? numberIn(patterns[3 * entry.child + 2] ?? noChild(entry), "a track's sectors", POSITIVE)
      : trackSectors(indices[entry.child]?.[0] ?? noChild(entry));

  function turnsPerSector(entry: Entry, depth: number): number {
    if (depth > MAX_DEPTH) refuse(entry.place, "the indices are nested too deep", "check that none holds itself");
    if (entry.isTrack) {
      const switching = entry.childCylinders === 0 ? headSwitch : cylinderSwitch;
      return (
        1 / trackSectors(entry) + (entry.skew - Math.floor(entry.skew) || switching / revolution) / entry.childSectors
      );
    }
    return remembered(known, entry.child, () => {
      const parts = indices[entry.child] ?? noChild(entry);
      const turns = parts.reduce((sum, part) => sum + part.sectors * turnsPerSector(part, depth + 1), 0);
      return turns / parts.reduce((sum, part) => sum + part.sectors, 0);
    });
  }

  return (indices.at(-1) ?? []).map((entry) => ({
    sectors: entry.sectors,
    firstCylinder: Math.max(0, entry.cylinder + Math.min(0, entry.cylinders + 1)),
    cylinders: Math.max(1, Math.abs(entry.cylinders)),
    turnsPerSector: turnsPerSector(entry, 0),
    trackSectors: trackSectors(entry),
  }));
}
