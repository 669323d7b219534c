import { VERDICTS } from "../../runtime/simulation/result.ts";
import { type Service, total } from "./checker/terms.ts";
import type { Run } from "./run.ts";

const servicesOf = ({ account }: Run): (Service | undefined)[] => account.clients.map(({ services }) => services[0]);

/** The two ways in which more hardship can take away a service's glitches. */
function isExcused(mild: Service, harsh: Service | undefined): boolean {
  // Nothing is due before a service starts, so a later start gives every block that much more time. It can take the
  // place of a stall that is no longer than itself, or pass over the moment at which blocks were lost.
  const delay = (harsh?.startedAt ?? Infinity) - (mild.startedAt ?? 0);
  const [stall] = total(mild.glitches.map(({ stall }) => stall ?? [0, 0]));
  if (delay > 0 && delay >= stall) return true;
  // The blocks that overflowed a FIFO after the short outage may still be on their way when the run ends in the long
  // one. They are overdue only once the network's usual delay has passed as well.
  return mild.mode === "record" && harsh.glitches.some(({ count: [, most] }) => most > 0);
}

/**
 * With admission off, more hardship never improves `failed` or `incomplete`. It improves `glitches` only if every
 * service that glitched has an excuse. What the result must then say of a late start is checked in each run alone.
 */
export function improvements(mild: Run, harsh: Run): string[] {
  const [before, after] = [mild.result.verdict, harsh.result.verdict];
  if (VERDICTS.indexOf(after) <= VERDICTS.indexOf(before)) return [];
  const hasGlitched = (service: Service | undefined) => service?.glitches.some(({ count: [, most] }) => most > 0);
  const isExplained =
    before === "glitches" &&
    servicesOf(mild).every((service, id) => !hasGlitched(service) || isExcused(service, servicesOf(harsh)[id]));
  return isExplained ? [] : [`more hardship turned ${before} into ${after}`];
}
