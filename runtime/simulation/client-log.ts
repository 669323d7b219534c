import { modelStatistics } from "../../machines/all-statistics.ts";
import { present } from "../../machines/core/chart.ts";
import { remembered } from "../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../machines/core/units.ts";
import { toSeconds } from "../../machines/core/units.ts";
import type { StreamId } from "../../machines/protocol/message.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Moment, ObservationOf } from "../../machines/protocol/statistic.ts";
import { Accumulator } from "./accumulator.ts";
import type { ClientResult, ServiceResult } from "./result.ts";

const accumulator = new Accumulator(modelStatistics.service);

/** A service, with its statistics still as the accumulator's values. */
interface Service {
  readonly result: Omit<ServiceResult, keyof typeof modelStatistics.service>;
  readonly values: number[];
}

const isClosed = ({ endedSeconds, wasAborted }: Service["result"]) => endedSeconds !== null && !wasAborted;

/** Gathers what each client was served. */
export class ClientLog {
  private readonly clients = new Map<number, Omit<ClientResult, "services"> & { services: Service[] }>();
  /** The service that each stream was last given, by STREAM_ID. */
  private readonly current: (Service | undefined)[] = [];
  /** Waits for tape that were over before the client heard of its service. */
  private readonly earlyStaging = new Map<StreamId, Observation[]>();

  constructor(clientIds: readonly number[]) {
    for (const id of clientIds) this.clients.set(id, { id, services: [], errors: [], unanswered: null });
  }

  note(observation: Observation, moment: Moment): void {
    const { at } = moment;
    if (observation.kind === "orderFailed") {
      const { clientId, order, reason } = observation;
      this.client(clientId).errors.push({ seconds: toSeconds(at), order, reason });
    }
    if (observation.kind === "service") this.begin(observation, moment);
    if (!("streamId" in observation)) return;
    const service = this.current[observation.streamId];
    if (observation.kind === "staged" && service?.result.endedSeconds !== null) {
      remembered(this.earlyStaging, observation.streamId, () => []).push(observation);
      return;
    }
    if (!service) return;
    const { result } = service;
    // A client may have vanished before it heard of its next service, whose losses are not those of the last.
    if (observation.kind === "blockLost" && (observation.mode !== result.mode || isClosed(result))) return;
    accumulator.note(service.values, observation, moment);
    if (observation.kind === "blockPlayed") result.firstBlock ??= observation.block;
    else if (observation.kind === "pictureStarted") result.startupSeconds ??= toSeconds(at - observation.orderedAt);
    else if (observation.kind === "serviceEnded") result.endedSeconds = toSeconds(at);
    else if (observation.kind === "serviceAborted")
      Object.assign(result, { outcome: "error", reason: observation.reason, wasAborted: true });
  }

  isInService(streamId: StreamId): boolean {
    return this.current[streamId]?.result.endedSeconds === null;
  }

  noteVainWait(streamId: StreamId, waited: Nanos): void {
    const { result } = present(this.current[streamId], "service on this stream");
    result.waitedInVainSeconds = Math.max(result.waitedInVainSeconds, toSeconds(waited));
  }

  /** The oldest such order speaks for the client. */
  noteUnanswered(clientId: number, unanswered: ClientResult["unanswered"]): void {
    this.client(clientId).unanswered ??= unanswered;
  }

  result(): ClientResult[] {
    return [...this.clients.values()].map((client) => ({
      ...client,
      services: client.services.map(({ result, values }) => ({ ...result, ...accumulator.totalsOf(values, 0) })),
    }));
  }

  private begin(
    { clientId, streamId, film, mode, outcome, reason, orderedAt }: ObservationOf<"service">,
    moment: Moment,
  ): void {
    const result = {
      streamId,
      film,
      mode,
      outcome,
      reason: reason ?? null,
      wasAborted: false,
      orderedSeconds: toSeconds(orderedAt),
      endedSeconds: null,
      startupSeconds: outcome === "served" && mode === "record" ? toSeconds(moment.at - orderedAt) : null,
      firstBlock: null,
      waitedInVainSeconds: 0,
    };
    const service = { result, values: accumulator.newValues() };
    for (const staged of this.earlyStaging.get(streamId) ?? []) accumulator.note(service.values, staged, moment);
    this.earlyStaging.delete(streamId);
    this.client(clientId).services.push(service);
    if (outcome === "served") this.current[streamId] = service;
  }

  private client(id: number) {
    return present(this.clients.get(id), "such client");
  }
}
