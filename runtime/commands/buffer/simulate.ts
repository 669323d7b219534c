import { mergeMap, throttleTime } from "rxjs";
import { type Levels, PlayoutBuffer } from "../../../machines/client/playout/buffer.ts";
import { receiver } from "../../../machines/client/playout/receiver.ts";
import { sender } from "../../../machines/client/playout/sender.ts";
import { levelsFor, type Stream, sizesFor } from "../../../machines/client/playout/sizing.ts";
import { SECOND, toNanos, toSeconds } from "../../../machines/core/units.ts";
import { mediaCargo } from "../../../machines/network/channel.ts";
import { Fabric } from "../../../machines/network/fabric.ts";
import { component } from "../../../machines/protocol/host.ts";
import type { Message } from "../../../machines/protocol/message.ts";
import { Kernel } from "../../kernel/kernel.ts";
import type { Progress, Steps } from "../../support/steps.ts";

export interface BufferCase extends Stream {
  /** By default what the formula gives. */
  readonly bufferingSeconds?: number;
  /** By default one that holds the whole pre-roll. */
  readonly normalSize?: number;
  readonly blockSeconds: number;
  readonly jitter: number;
  readonly loss: number;
  readonly bestEffort: boolean;
  readonly adapts: boolean;
  readonly seed: number;
}

export type BufferResult =
  ReturnType<typeof sizeAndSimulate> extends Generator<Progress, infer Result, void> ? Result : never;

const MOST_FILL_POINTS = 500;

/** `watch` gets the kernel of the run that the result tells of. */
export function* sizeAndSimulate(given: BufferCase, watch?: (kernel: Kernel) => void) {
  const { lowLevel, highLevel, totalSize, bufferingLevel, bufferingSeconds, normalSize } = sizesFor(given);
  const simulated = yield* simulateCase(given, watch);
  return {
    format: 1,
    lowLevelBytes: inBytes(lowLevel),
    highLevelBytes: inBytes(highLevel),
    totalSizeBytes: inBytes(totalSize),
    bufferingLevelBytes: inBytes(bufferingLevel),
    bufferingSeconds,
    normalSizeBytes: inBytes(normalSize),
    least: yield* leastThatPlays({
      ...given,
      bufferingSeconds: Math.max(bufferingSeconds, simulated.bufferingSeconds),
      adapts: false,
    }),
    simulated,
  };
}

const blockBitsOf = ({ playingRate, blockSeconds }: BufferCase) => 8 * Math.ceil((playingRate * blockSeconds) / 8);

export function* simulateCase(given: BufferCase, watch?: (kernel: Kernel) => void) {
  const preRoll = given.bufferingSeconds ?? sizesFor(given).bufferingSeconds;
  const levels = levelsFor(given, preRoll, blockBitsOf(given), given.normalSize);
  return {
    bufferingSeconds: preRoll,
    highLevelBytes: inBytes(levels.high),
    sizeBytes: inBytes(levels.size),
    ...(yield* simulate(given, levels, preRoll, blockBitsOf(given), watch)),
  };
}

/** The least buffer with no underrun and no overflow, to a block or a thousandth. Null if the wait is too short for any. */
function* leastThatPlays(
  given: BufferCase,
): Steps<{ normalSizeBytes: number; sizeBytes: number; bufferingSeconds: number } | null> {
  const { lowLevel, normalSize: byFormula } = sizesFor(given);
  const ample = levelsFor(given, given.bufferingSeconds ?? 0, blockBitsOf(given)).high - lowLevel;
  const step = 8 * Math.ceil(Math.max(blockBitsOf(given), ample / 1000) / 8);
  function* attempt(steps: number) {
    const normalSize = 8 * Math.ceil(byFormula / 8) + steps * step;
    const { underflows, overflows, sizeBytes, bufferingSeconds } = yield* simulateCase({ ...given, normalSize });
    return underflows + overflows === 0 ? { normalSizeBytes: inBytes(normalSize), sizeBytes, bufferingSeconds } : null;
  }
  let [tooFew, enough] = [-1, Math.ceil((ample - byFormula) / step)];
  let least = yield* attempt(enough);
  while (least && enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    const found = yield* attempt(middle);
    if (found) [enough, least] = [middle, found];
    else tooFew = middle;
  }
  return least;
}

/** To a thousandth, which hides the noise of floating point. */
const inBytes = (bits: number) => Math.round(bits * 125) / 1000;

function* simulate(
  given: BufferCase,
  levels: Levels,
  preRoll: number,
  blockBits: number,
  watch?: (kernel: Kernel) => void,
) {
  const { playingRate, incomingRate, adapts } = given;
  const delay = toNanos(given.delay);
  const retransmit = Math.max(2 * delay, SECOND / 100);
  // The sender keeps to the incoming rate itself, so the links only delay and lose.
  const line = {
    rate: Infinity,
    delay,
    jitter: toNanos(given.jitter),
    frameLoss: given.loss,
    queueBits: Infinity,
    retransmit,
  };
  const fabric = new Fabric();
  const channel = <Inbox extends Message>(from: string, to: string) =>
    fabric.channel<Inbox>({
      from,
      to,
      path: fabric.pathOver({ address: `${from}.link`, link: line }),
      cargoOf: mediaCargo(given.bestEffort),
    });
  const handshake = { timeout: 60 * SECOND + 100 * retransmit + line.jitter, retry: 2 * retransmit };
  const totalBits = Math.round(playingRate * given.seconds);
  const buffer = new PlayoutBuffer();

  const totals = { underflows: 0, stallSeconds: 0, overflows: 0, feedbackMessages: 0, lostBlocks: 0, peakFillBytes: 0 };
  const fill: (readonly [seconds: number, bytes: number])[] = [];
  const fillStep = (preRoll + given.seconds * Math.max(1, playingRate / incomingRate)) / MOST_FILL_POINTS;
  const kernel = new Kernel(given.seed);
  watch?.(kernel);
  kernel.observations.subscribe(({ observation }) => {
    if (observation.kind === "stalled") {
      totals.underflows++;
      totals.stallSeconds += toSeconds(observation.stall);
    }
    if (observation.kind === "overflow") totals.overflows++;
    if (observation.kind === "feedback") totals.feedbackMessages++;
    if (observation.kind === "blockLost") totals.lostBlocks++;
  });
  const levelsSeen = kernel.observations.pipe(
    mergeMap(({ at, observation }) =>
      observation.kind === "buffer" ? [[toSeconds(at), inBytes(observation.fillBits)] as const] : [],
    ),
  );
  levelsSeen.subscribe(([, bytes]) => {
    totals.peakFillBytes = Math.max(totals.peakFillBytes, bytes);
  });
  levelsSeen.pipe(throttleTime(1000 * fillStep, kernel.watchScheduler)).subscribe((point) => fill.push(point));
  kernel.start({
    name: "Federation",
    components: [
      component("Sender", sender, {
        receiver: channel("Sender", "Receiver"),
        totalBits,
        playingRate,
        sendingRate: incomingRate,
        blockBits,
        adapts,
      }),
      component("Receiver", receiver, {
        sender: channel("Receiver", "Sender"),
        buffer,
        bufferingTime: toNanos(preRoll),
        levelsFor: () => levels,
        adapts,
        handshake,
      }),
      ...fabric.components,
    ],
  });
  yield* kernel.stepsUntil(Infinity, () => kernel.progressTowards(toNanos(fillStep * MOST_FILL_POINTS)));
  return { ...totals, seconds: toSeconds(kernel.scheduler.frame), fill };
}
