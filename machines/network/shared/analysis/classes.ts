import { sumOf } from "../../../core/sum.ts";
import type { TrafficClass } from "../../../protocol/link.ts";
import { lengthsOf, meanBitsOf } from "../lengths.ts";
import type { Medium } from "../parameters.ts";
import { packetTime, slotTime, TRAFFIC_CLASSES } from "../parameters.ts";
import { interruptionsOf, periodicWait } from "./periodic.ts";
import type { PoissonClass, Vacation } from "./transforms.ts";
import { erlangResidual, inCyclicOrder, priorityWait, residual, uniform } from "./transforms.ts";
import type { Wait } from "./wait.ts";
import { waitAmong, waitWithTransform } from "./wait.ts";

/* Multimedia-MAC+ as queues. Times are in packet times. */

/** Loads that add up to 1 on paper may fall short of it in floating point. */
const SATURATED = 1 - 1e-9;
/** In slots, an exponential length is followed up to this many. */
const MOST_SLOTS = 30;

const loadOf = (classes: readonly PoissonClass[]) => sumOf(classes, ({ load }) => load);

/** A class's packets at this load, by their lengths. In TDM slots, a packet takes whole ones. */
function packetsOf(medium: Medium, traffic: TrafficClass, load: number): PoissonClass[] {
  const [given, inSlots] = [lengthsOf(medium, traffic), medium.protocol === "tdm"];
  if (given === "exponential" && !inSlots) return [{ load, service: 1, isExponential: true }];
  const lengths =
    given === "exponential"
      ? Array.from({ length: MOST_SLOTS }, (_, slots) => ({
          bits: (slots + 1) * medium.packet,
          share: Math.exp(-slots) * (1 - 1 / Math.E),
        }))
      : given;
  return lengths.map(({ bits, share }) => {
    const service = inSlots ? Math.ceil(bits / medium.packet) : bits / medium.packet;
    return { service, load: (load * share * service * medium.packet) / meanBitsOf(medium, traffic) };
  });
}

const slowedBy = (factor: number, classes: readonly PoissonClass[]) =>
  classes.map((one) => ({ ...one, load: one.load * factor, service: one.service * factor }));

const spanOf = (classes: readonly PoissonClass[]) =>
  Math.max(...classes.map(({ service, isExponential }) => service * (isExponential ? 2 : 1)));

/** Textbook TDMA: each station is an M/G/1 queue that is served once a cycle. */
function slottedWait(medium: Medium, packets: readonly PoissonClass[]): Wait | undefined {
  const stretch = medium.frame / slotTime(medium);
  const cycle = medium.nodes * stretch;
  const own = packets.map(({ load, service }) => ({ load: load * stretch, service: service * cycle }));
  if (loadOf(own) >= SATURATED) return undefined;
  return waitWithTransform(priorityWait(own, [], [uniform(0, cycle)]), spanOf(own) / (1 - loadOf(own)) + cycle);
}

/** Twice the mean that gated polling adds to a wait, by the pseudo-conservation law. */
const tokenRound = ({ nodes, tokenPass }: Medium, load: number) => (tokenPass * (nodes + load)) / (1 - load);

function queuedWait(
  medium: Medium,
  carrier: TrafficClass,
  packets: readonly PoissonClass[],
  above: readonly PoissonClass[] = [],
  tdmLoad = 0,
): Wait | undefined {
  const interruptions = interruptionsOf(medium, tdmLoad);
  // In the long run they simply slow the server down.
  const slowdown = 1 / (1 - sumOf(interruptions, ({ share }) => share));
  const [own, higher] = [slowedBy(slowdown, packets), slowedBy(slowdown, above)];
  const busy = loadOf(own) + loadOf(higher);
  if (!(slowdown > 0 && busy < SATURATED)) return undefined;

  const vacations = interruptions.map(
    ({ share, length }): Vacation => ({ chance: share / (1 - busy / slowdown), length }),
  );
  const round = carrier === "rsv" ? (tokenRound(medium, busy) * slowdown) / packetTime(medium) : 0;
  const longest = Math.max(round, ...vacations.map(({ length }) => length));
  if (busy === 0 && longest === 0) return waitAmong([0]);

  const isErlang = round > 0 && medium.rsv.vacation === "erlang";
  const token = isErlang ? erlangResidual(round, (medium.nodes + busy) / (1 - busy)) : uniform(0, round);
  const queued = priorityWait(
    own,
    higher.filter(({ load }) => load > 0),
    [residual(vacations), token],
  );
  const transform = carrier === "rsv" ? inCyclicOrder(queued, medium.nodes, busy) : queued;
  return waitWithTransform(transform, (spanOf([...own, ...higher]) / (1 - busy) + longest) / (1 - loadOf(higher)));
}

/** The wait of a class when its queue has this load, or nothing if the queue then grows without bound. */
export function waitOf(medium: Medium, traffic: TrafficClass, load?: number): Wait | undefined {
  if (medium.protocol !== "integrated") {
    const total = sumOf(TRAFFIC_CLASSES, (one) => medium[one].load);
    const packets =
      total > 0
        ? TRAFFIC_CLASSES.flatMap((one) => packetsOf(medium, one, (medium[one].load * (load ?? total)) / total))
        : packetsOf(medium, traffic, load ?? 0);
    return medium.protocol === "tdm" ? slottedWait(medium, packets) : queuedWait(medium, medium.protocol, packets);
  }
  const own = load ?? medium[traffic].load;
  if (traffic === "tdm") return periodicWait({ ...medium, tdm: { ...medium.tdm, load: own } });
  const above = traffic === "cnt" ? packetsOf(medium, "rsv", medium.rsv.load) : [];
  return queuedWait(
    medium,
    traffic,
    packetsOf(medium, traffic, own),
    above,
    Math.min(medium.tdm.load, slotTime(medium) / medium.frame),
  );
}
