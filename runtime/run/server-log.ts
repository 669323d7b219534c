import type { Observation } from "../../machines/observation.ts";
import { DIRECTORY } from "../../machines/protocol/addresses.ts";
import type { Nanos } from "../../machines/units.ts";
import type { ServerResult } from "./result.ts";

/** Gathers the server's totals. */
export class ServerLog {
  private readonly diskRound: Nanos;
  private busy: Nanos = 0;
  private readonly totals: ServerResult = {
    admitted: 0,
    rejected: 0,
    errors: 0,
    peakStreams: 0,
    rounds: 0,
    overloadedRounds: 0,
    utilisation: 0,
    openStreams: 0,
    reservedStreams: 0,
    peakMemoryBits: 0,
    discardedBits: 0,
    disk: { readBits: 0, writtenBits: 0 },
    tape: { readBits: 0, writtenBits: 0 },
    copies: { started: 0, finished: 0, rejected: 0 },
    evictions: 0,
  };

  constructor(diskRound: Nanos) {
    this.diskRound = diskRound;
  }

  note(source: string, observation: Observation): void {
    const { totals } = this;
    switch (observation.kind) {
      case "service":
        if (observation.outcome === "served") totals.admitted++;
        if (observation.outcome === "rejected") totals.rejected++;
        break;
      case "orderFailed":
        totals.errors++;
        break;
      case "reservations":
        totals.reservedStreams = observation.streams;
        totals.peakStreams = Math.max(totals.peakStreams, observation.streams);
        totals.peakMemoryBits = Math.max(totals.peakMemoryBits, observation.memoryBits);
        break;
      case "children":
        // Clients' streams and copies alike have a child there.
        if (source === DIRECTORY) totals.openStreams = observation.count;
        break;
      case "round":
        if (observation.overloaded) totals.overloadedRounds++;
        break;
      case "access":
        totals[observation.medium][observation.write ? "writtenBits" : "readBits"] += observation.bits;
        if (observation.medium === "disk") this.busy += observation.busy;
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

  resultAt(end: Nanos): ServerResult {
    return { ...this.totals, rounds: Math.floor(end / this.diskRound), utilisation: end > 0 ? this.busy / end : 0 };
  }
}
