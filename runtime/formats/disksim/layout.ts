import type { Zone } from "../../../machines/storage/drive/mechanical/spec.ts";
import type { Findings } from "../../support/findings.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import type { Band, Platters } from "./band.ts";
import type { Block } from "./block.ts";
import { indexedBands } from "./indexed-layout.ts";
import { zonedBands } from "./zoned-layout.ts";

const LAYOUTS = new Map<string, (layout: Block, platters: Platters) => Band[]>([
  ["dm_layout_g1", zonedBands],
  ["dm_layout_g2", zonedBands],
  ["dm_layout_g4", indexedBands],
]);

/** Spares and defects take a few per cent of a drive. More suggests a wrong block count. */
const LEAST_SHARE_IN_USE = 0.8;

/** Spares and defects are spread evenly, by shrinking all zones until they hold the block count. */
export function readZones(model: Block, platters: Platters, findings: Findings): Zone[] {
  const layout = model.block("Layout Model");
  const readBands =
    LAYOUTS.get(layout.type) ??
    refuse(layout.place, `the layout ${quote(layout.type)} is unknown`, `use ${[...LAYOUTS.keys()].join(", ")}`);
  const bands = readBands(layout, platters);
  const laidOut = bands.reduce((sum, { sectors }) => sum + sectors, 0);
  const blocks = model.count("Block count", 1);
  const { place } = model.value("Block count");
  const mismatch = `the drive has ${blocks} blocks, but its layout holds ${laidOut}`;
  if (blocks > laidOut * 1.01) refuse(place, mismatch, "check the count, and that no zone is missing");
  if (blocks < laidOut * LEAST_SHARE_IN_USE)
    findings.warn(place, mismatch, "check the count: they are spread over all zones");

  const zones: Zone[] = [];
  let passed = 0;
  for (const { sectors, firstCylinder, cylinders, turnsPerSector, trackSectors } of bands) {
    const start = Math.round((passed / laidOut) * blocks);
    passed += sectors;
    const end = Math.round((passed / laidOut) * blocks);
    const sectorTime = turnsPerSector * platters.revolution;
    if (end > start) zones.push({ start, sectors: end - start, firstCylinder, cylinders, sectorTime, trackSectors });
  }
  return zones;
}
