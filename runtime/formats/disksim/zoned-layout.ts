import { refuse } from "../../support/problem.ts";
import type { Band, Platters } from "./band.ts";
import { type Block, blockIn } from "./block.ts";

/** Layouts g1 and g2, which list their zones. */
export function zonedBands(layout: Block, platters: Platters): Band[] {
  return layout.list("Zones").map((item) => {
    const zone = blockIn(item, "a zone");
    const firstCylinder = zone.count("First cylinder number");
    const cylinders = zone.count("Last cylinder number", firstCylinder) - firstCylinder + 1;
    const perTrack = zone.count("Blocks per track", 1);
    const { surfaces, revolution, headSwitch, cylinderSwitch } = platters;
    // A switch costs the skew that was laid out for it, or else its own time.
    const toNextHead = skewOf(zone, layout, "Skew for track switch", perTrack) || headSwitch / revolution;
    const toNextCylinder = skewOf(zone, layout, "Skew for cylinder switch", perTrack) || cylinderSwitch / revolution;
    const turnsPerCylinder = surfaces + (surfaces - 1) * toNextHead + toNextCylinder;
    const sectors = zone.has("First LBN") ? listedSectors(zone) : cylinders * surfaces * perTrack;
    return {
      sectors,
      firstCylinder,
      cylinders,
      trackSectors: perTrack,
      turnsPerSector: turnsPerCylinder / (surfaces * perTrack),
    };
  });
}

function listedSectors(zone: Block): number {
  const first = zone.count("First LBN");
  return zone.count("Last LBN", first) - first + 1;
}

/** In turns. Whole turns of skew change nothing. */
function skewOf(zone: Block, layout: Block, name: string, perTrack: number): number {
  const skew = zone.has(name) ? zone.number(name) : 0;
  const unit = [zone, layout]
    .find((block) => block.has("Skew units"))
    ?.choice("Skew units", ["sectors", "revolutions"]);
  if (unit === undefined && skew > 0 && skew < 1) {
    const what = `a skew of ${skew} may be in sectors or in revolutions`;
    refuse(zone.value(name).place, what, 'add "Skew units = revolutions" to the zone');
  }
  return (unit === "revolutions" ? skew : skew / perTrack) % 1;
}
