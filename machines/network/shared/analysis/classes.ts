import type { TrafficClass } from "../../../protocol/link.ts";
import { periodicArrival } from "../feeds.ts";
import { nextFrame } from "../frame-clock.ts";
import { type Medium, packetTime, slotTime } from "../parameters.ts";
import { inCyclicOrder, priorityWait, residual, uniform, type Vacation } from "./transforms.ts";
import { type Wait, waitAmong, waitWithTransform } from "./wait.ts";

/* Multimedia-MAC+ as queues. Times are in packet times. */

const PHASES = 10_000;
/** Loads that add up to 1 on paper may fall short of it in floating point. */
const SATURATED = 1 - 1e-9;

/** D/D/1: a packet waits for the next frame, and then for those that came before it. */
function periodicWait(medium: Medium): Wait | undefined {
  const { frame, frameOverhead, tdm } = medium;
  const [packet, slots] = [packetTime(medium), slotTime(medium)];
  if (tdm.load > slots / frame) return undefined;
  let usedUpTo = 0;
  const waits = Array.from({ length: PHASES }, (_, index) => {
    const arrivedAt = tdm.load > 0 ? periodicArrival(medium, index) : ((index + 0.5) * frame) / PHASES;
    // Lindley's recursion, on a clock that runs only during the TDM share.
    const start = Math.max(usedUpTo, (nextFrame(medium, arrivedAt) / frame) * slots);
    if (tdm.load > 0) usedUpTo = start + packet;
    return (Math.floor(start / slots) * frame + frameOverhead + (start % slots) - arrivedAt) / packet;
  });
  return waitAmong(waits);
}

/** The start of a frame holds a whole number of TDM packets, so it has one of two lengths. */
function frameStarts(medium: Medium, tdmLoad: number): { share: number; length: number }[] {
  const packet = packetTime(medium);
  const [frame, overhead, most] = [medium.frame / packet, medium.frameOverhead / packet, slotTime(medium) / packet];
  const [fewer, mean] = [Math.floor(tdmLoad * frame), tdmLoad * frame];
  const more = Math.min(most, fewer + 1);
  const often = more > fewer ? (mean - fewer) / (more - fewer) : 0;
  return [
    { share: ((1 - often) * (overhead + fewer)) / frame, length: overhead + fewer },
    { share: (often * (overhead + more)) / frame, length: overhead + more },
  ].filter(({ share }) => share > 0);
}

/** Twice the mean that gated polling adds to a wait, by the pseudo-conservation law. */
const tokenRound = ({ nodes, tokenPass }: Medium, load: number) => (tokenPass * (nodes + load)) / (1 - load);

function queuedWait(medium: Medium, carrier: TrafficClass, own: number, above = 0, tdmLoad = 0): Wait | undefined {
  const starts = frameStarts(medium, tdmLoad);
  // In the long run the frames' starts simply slow the server down.
  const service = 1 / starts.reduce((rest, { share }) => rest - share, 1);
  const busy = (own + above) * service;
  if (!(service > 0 && busy < SATURATED)) return undefined;

  const vacations = starts.map(({ share, length }): Vacation => ({ chance: share / (1 - own - above), length }));
  const frame = medium.frame / packetTime(medium);
  const round = (tokenRound(medium, busy) * service) / packetTime(medium);
  const [from, to] = ({ tdm: [busy * frame, frame], rsv: [0, round], cnt: [0, 0] } as const)[carrier];
  const longest = Math.max(to, ...vacations.map(({ length }) => length));
  if (busy === 0 && longest === 0) return waitAmong([0]);

  const higher = above > 0 ? [{ load: above * service, service }] : [];
  const queued = priorityWait({ load: own * service, service }, higher, [residual(vacations), uniform(from, to)]);
  const transform = carrier === "rsv" ? inCyclicOrder(queued, medium.nodes, busy) : queued;
  return waitWithTransform(transform, (service / (1 - busy) + longest) / (1 - above * service));
}

/** The load that shares a queue with this class. */
const loadBeside = (medium: Medium, traffic: TrafficClass): number =>
  medium.protocol === "integrated" ? medium[traffic].load : medium.tdm.load + medium.rsv.load + medium.cnt.load;

/** The wait of a class when its queue has this load, or nothing if the queue then grows without bound. */
export function waitOf(medium: Medium, traffic: TrafficClass, load = loadBeside(medium, traffic)): Wait | undefined {
  if (medium.protocol !== "integrated") return queuedWait(medium, medium.protocol, load);
  if (traffic === "tdm") return periodicWait({ ...medium, tdm: { ...medium.tdm, load } });
  const slotted = Math.min(medium.tdm.load, slotTime(medium) / medium.frame);
  return queuedWait(medium, traffic, load, traffic === "cnt" ? medium.rsv.load : 0, slotted);
}
