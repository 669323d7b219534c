import seedrandom from "seedrandom";

export function chanceOf(name: string) {
  const random = seedrandom(name);
  const pick = <Item>(...items: Item[]) => items[Math.floor(random() * items.length)] as Item;
  const happens = (share: number) => random() < share;
  return {
    pick,
    happens,
    /** To the millisecond, so that it sometimes coincides with something. */
    between: (least: number, most: number) => Math.round((least + random() * (most - least)) * 1000) / 1000,
    below: (count: number) => Math.floor(random() * count),
    sometimes: (lines: string, share = 0.3) => (happens(share) ? [lines] : []),
  };
}

export type Chance = ReturnType<typeof chanceOf>;

/** What all parts of one scenario agree on. */
export interface Theme extends Chance {
  /** Ample resources and no fault, so that any alarm is suspect. */
  readonly isHealthy: boolean;
  /** The run goes on until every client has disconnected and all work is done, so every fault must heal. */
  readonly runsOut: boolean;
}

/** The lines of a fault, which a healthy scenario never has. */
export function fault(theme: Theme, share: number, name: string, keys: Record<string, string | number>): string[] {
  if (theme.isHealthy || !theme.happens(share)) return [];
  const at = theme.pick(0, 1, 5, 12, theme.between(0, 4), theme.between(3, 20), theme.between(3, 20));
  const duration = theme.pick(0.5, 3, 12, theme.runsOut ? 6 : "1h", theme.runsOut ? 1 : "1h");
  return Object.entries({ at, ...(keys.kind === "outage" && { duration }), ...keys }).map(
    ([key, value]) => `Fault.${name}.${key} = ${value}`,
  );
}
