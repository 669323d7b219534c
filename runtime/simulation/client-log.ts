import { present } from "../../machines/core/chart.ts";
import { type Nanos, toSeconds } from "../../machines/core/units.ts";
import type { StreamId } from "../../machines/protocol/message.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { ClientResult, ServiceResult } from "./result.ts";

/** Gathers what each client was served. */
export class ClientLog {
  readonly clients = new Map<number, ClientResult>();
  /** The service that each stream was last given, by STREAM_ID. */
  private readonly current: (ServiceResult | undefined)[] = [];

  /** Seconds of staging that were over before the client heard of its service. */
  private readonly earlyStaging = new Map<StreamId, number>();

  constructor(clientIds: readonly number[]) {
    for (const id of clientIds) this.clients.set(id, { id, services: [], errors: [] });
  }

  note(at: Nanos, observation: Observation): void {
    switch (observation.kind) {
      case "service":
        this.begin(at, observation);
        break;
      case "serviceAborted":
        Object.assign(this.serviceOn(observation.streamId), { outcome: "error", reason: observation.reason });
        break;
      case "serviceEnded":
        this.serviceOn(observation.streamId).endedSeconds = toSeconds(at);
        break;
      case "orderFailed": {
        const { clientId, order, reason } = observation;
        this.client(clientId).errors.push({ seconds: toSeconds(at), order, reason });
        break;
      }
      case "blockPlayed":
        this.countBlock(observation).firstBlock ??= observation.block;
        break;
      case "pictureStarted":
        this.serviceOn(observation.streamId).startupSeconds ??= toSeconds(at - observation.orderedAt);
        break;
      case "stalled": {
        const service = this.serviceOn(observation.streamId);
        service.lateBlocks++;
        service.stallSeconds += toSeconds(observation.stall);
        break;
      }
      case "buffer": {
        const service = this.serviceOn(observation.streamId);
        service.peakBufferBits = Math.max(service.peakBufferBits, observation.fillBits);
        break;
      }
      case "overflow":
        this.serviceOn(observation.streamId).overflows++;
        break;
      case "feedback":
        this.serviceOn(observation.streamId).feedbackMessages++;
        break;
      case "staged": {
        const service = this.current[observation.streamId];
        if (service?.endedSeconds === null) service.stagingSeconds += toSeconds(observation.waited);
        else this.earlyStaging.set(observation.streamId, toSeconds(observation.waited));
        break;
      }
      case "blockRecorded":
        this.countBlock(observation);
        break;
      case "blockLost": {
        // A client may have vanished before it heard of its service.
        const service = this.current[observation.streamId];
        if (service?.mode !== observation.mode) break;
        service.lostBlocks++;
        service.lostBits += observation.bits;
        break;
      }
    }
  }

  private begin(at: Nanos, observation: Extract<Observation, { kind: "service" }>): void {
    const { clientId, streamId, film, mode, outcome, reason = null, orderedAt } = observation;
    const service: ServiceResult = {
      streamId,
      film,
      mode,
      outcome,
      reason,
      orderedSeconds: toSeconds(orderedAt),
      endedSeconds: null,
      startupSeconds: outcome === "served" && mode === "record" ? toSeconds(at - orderedAt) : null,
      firstBlock: null,
      blocks: 0,
      bits: 0,
      lateBlocks: 0,
      stallSeconds: 0,
      stagingSeconds: this.earlyStaging.get(streamId) ?? 0,
      lostBlocks: 0,
      lostBits: 0,
      overflows: 0,
      feedbackMessages: 0,
      peakBufferBits: 0,
    };
    this.earlyStaging.delete(streamId);
    this.client(clientId).services.push(service);
    if (outcome === "served") this.current[streamId] = service;
  }

  private countBlock({ streamId, bits }: { streamId: StreamId; bits: number }): ServiceResult {
    const service = this.serviceOn(streamId);
    service.blocks++;
    service.bits += bits;
    return service;
  }

  private client(id: number): ClientResult {
    return present(this.clients.get(id), "such client");
  }

  private serviceOn(streamId: StreamId): ServiceResult {
    return present(this.current[streamId], "service on this stream");
  }
}
