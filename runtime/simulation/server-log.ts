import { type Nanos, toSeconds } from "../../machines/core/units.ts";
import { DIRECTORY } from "../../machines/protocol/addresses.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import { percentilesOf } from "../support/statistics.ts";
import type { ClientResult, ServerResult } from "./result.ts";

/** Gathers the server's totals. */
export class ServerLog {
  private readonly diskRound: Nanos;
  private readonly warmup: Nanos;
  private busy: Nanos = 0;
  private streamTime = 0;
  private streamsSince: Nanos = 0;
  private readonly totals: ServerResult = {
    admitted: 0,
    rejected: 0,
    errors: 0,
    blockingProbability: null,
    startupSeconds: null,
    playedBlocks: 0,
    lateBlocks: 0,
    starvedBlocks: 0,
    stallSeconds: 0,
    meanStreams: 0,
    peakStreams: 0,
    rounds: 0,
    overloadedRounds: 0,
    overloadProbability: 0,
    utilisation: 0,
    openStreams: 0,
    reservedStreams: 0,
    peakMemoryBits: 0,
    discardedBits: 0,
    unwrittenBits: 0,
    aborted: 0,
    disk: { readBits: 0, writtenBits: 0 },
    tape: { readBits: 0, writtenBits: 0 },
    copies: { started: 0, finished: 0, rejected: 0, failed: 0 },
    evictions: 0,
  };

  constructor(diskRound: Nanos, warmup: Nanos) {
    this.warmup = warmup;
    this.diskRound = diskRound;
  }

  note(at: Nanos, source: string, observation: Observation): void {
    const { totals } = this;
    switch (observation.kind) {
      case "service":
        if (observation.outcome === "served") totals.admitted++;
        if (observation.outcome === "rejected") totals.rejected++;
        break;
      case "serviceAborted":
        totals.aborted++;
        break;
      case "orderFailed":
        totals.errors++;
        break;
      case "blockPlayed":
        if (at >= this.warmup) totals.playedBlocks++;
        break;
      case "stalled":
        if (at < this.warmup) break;
        totals.lateBlocks++;
        totals.stallSeconds += toSeconds(observation.stall);
        break;
      case "starved":
        if (at >= this.warmup) totals.starvedBlocks++;
        break;
      case "reservations":
        this.streamTime += totals.reservedStreams * this.measured(this.streamsSince, at);
        this.streamsSince = at;
        totals.reservedStreams = observation.streams;
        totals.peakStreams = Math.max(totals.peakStreams, observation.streams);
        totals.peakMemoryBits = Math.max(totals.peakMemoryBits, observation.memoryBits);
        break;
      case "children":
        // Clients' streams and copies alike have a child there.
        if (source === DIRECTORY) totals.openStreams = observation.count;
        break;
      case "round":
        if (observation.overloaded && observation.index * this.diskRound >= this.warmup) totals.overloadedRounds++;
        break;
      case "access":
        if (!observation.failed)
          totals[observation.medium][observation.write ? "writtenBits" : "readBits"] += observation.bits;
        else if (observation.write) totals.unwrittenBits += observation.bits;
        if (observation.medium === "disk") this.busy += this.measured(at - observation.busy, at);
        break;
      case "discarded":
        totals.discardedBits += observation.bits;
        break;
      case "copy":
        totals.copies[observation.outcome]++;
        break;
      case "evicted":
        totals.evictions++;
        break;
    }
  }

  resultAt(end: Nanos, clients: readonly ClientResult[]): ServerResult {
    const { totals, warmup, diskRound } = this;
    const rounds = Math.max(0, Math.floor(end / diskRound) - Math.ceil(warmup / diskRound));
    const span = this.measured(0, end) || Infinity;
    const requests = clients
      .flatMap(({ services }) => services)
      .filter(
        ({ outcome, orderedSeconds, endedSeconds }) =>
          (outcome !== "error" || endedSeconds !== null) && orderedSeconds >= toSeconds(warmup),
      );
    const refused = requests.filter(({ outcome }) => outcome === "rejected");
    return {
      ...totals,
      blockingProbability: requests.length > 0 ? refused.length / requests.length : null,
      startupSeconds: percentilesOf(
        requests.flatMap(({ mode, startupSeconds }) => (mode === "play" ? (startupSeconds ?? []) : [])),
      ),
      meanStreams: (this.streamTime + totals.reservedStreams * this.measured(this.streamsSince, end)) / span,
      rounds,
      overloadProbability: rounds > 0 ? totals.overloadedRounds / rounds : 0,
      utilisation: this.busy / span,
    };
  }

  /** The part of a span that lies after the warm-up. */
  private measured(from: Nanos, to: Nanos): Nanos {
    return Math.max(0, to - Math.max(from, this.warmup));
  }
}
