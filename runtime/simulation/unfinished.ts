import { longestNormalRecordingDelay, longestNormalStartup } from "../../machines/client/startup.ts";
import { Queue } from "../../machines/core/containers/queue.ts";
import type { Nanos } from "../../machines/core/units.ts";
import { SECOND, toSeconds } from "../../machines/core/units.ts";
import { Film } from "../../machines/media/film.ts";
import type { Network } from "../../machines/network/network.ts";
import { clientAddresses } from "../../machines/protocol/addresses.ts";
import type { StreamId } from "../../machines/protocol/message.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Moment, ObservationOf } from "../../machines/protocol/statistic.ts";
import type { Studio } from "../../machines/studio.ts";
import { allFilmsOf, networkIn } from "../../machines/studio.ts";
import type { ClientLog } from "./client-log.ts";

/** What is still open for the service on one stream. */
interface Watch {
  readonly clientId: number;
  readonly film: string;
  isAborted: boolean;
  /** The server's reason for giving up. */
  failure?: string;
  /** When the viewer gave the order to stop. */
  haltedAt: Nanos;
  /** Recorded blocks that are neither on disk nor lost, and how much of the oldest is. */
  readonly unwritten: Queue<{ readonly sentAt: Nanos; readonly bits: number }>;
  settledBits: number;
}

const REQUESTS = ["CLT_CONREQ", "CLT_CMDPLA", "CLT_CMDREC"];

/**
 * Puts together what the server and a client each know of things that never came to an end: a stall, a start, a
 * recording or an order. It reports them as the observations that finished things get, so that all statistics count them.
 */
export class UnfinishedBusiness {
  private readonly studio: Studio;
  private readonly clients: ClientLog;
  private readonly observe: (source: string, observation: Observation) => void;
  private readonly watches: (Watch | undefined)[] = [];
  /** By stream, the waits for tape of which the viewer has not been told yet. */
  private readonly untoldStaging = new Map<StreamId, Nanos>();
  private readonly awaitingTape = new Set<StreamId>();
  private known: { network: Network; films: Map<string, Film> } | undefined;

  constructor(studio: Studio, clients: ClientLog, observe: UnfinishedBusiness["observe"]) {
    this.studio = studio;
    this.clients = clients;
    this.observe = observe;
  }

  note(observation: Observation, moment: Moment): void {
    if (!("streamId" in observation)) return;
    const { streamId } = observation;
    const watch = this.watches[streamId];
    switch (observation.kind) {
      case "service": {
        if (observation.outcome !== "served") break;
        const { clientId, film } = observation;
        this.untoldStaging.delete(streamId);
        this.watches[streamId] = {
          clientId,
          film,
          isAborted: false,
          haltedAt: Infinity,
          unwritten: new Queue(),
          settledBits: 0,
        };
        break;
      }
      case "serviceAborted":
        if (watch) watch.isAborted = true;
        break;
      case "streamFailed":
        if (watch && this.clients.isInService(streamId)) watch.failure ??= observation.reason;
        break;
      case "staged":
        this.addStaging(streamId, observation.waited);
        break;
      case "blockPlayed":
        if (observation.staging > 0) this.addStaging(streamId, -observation.staging);
        break;
      case "blockSent":
        watch?.unwritten.push({ sentAt: moment.at, bits: observation.bits });
        break;
      case "access":
      case "blockLost":
        if (watch && watch.unwritten.length > 0) settle(watch, observation.bits);
        break;
      case "orderAwaitsTape":
        this.awaitingTape.add(streamId);
        break;
      case "unanswered":
        this.noteUnanswered(observation, moment.at);
        break;
      case "waitCutShort":
        if (watch) this.noteWait(watch, observation, moment);
        break;
      case "watchesUntil":
        if (watch) watch.haltedAt = Math.min(observation.until, observation.isNewPlay ? Infinity : watch.haltedAt);
        break;
      case "pictureStarted":
        // A picture that comes after the viewer has left is none.
        if (watch && moment.at > watch.haltedAt)
          this.noteWait(watch, { streamId, wanted: "firstPicture", since: observation.orderedAt }, moment);
        break;
    }
  }

  /** After the machines have reported. */
  endRun(end: Nanos): void {
    for (const [streamId, watch] of this.watches.entries()) {
      if (!watch || watch.isAborted) continue;
      const source = clientAddresses(watch.clientId).transfer;
      if (watch.failure !== undefined)
        this.observe(source, { kind: "serviceAborted", streamId, reason: watch.failure });
      if (watch.unwritten.length === 0) continue;
      const longest = longestNormalRecordingDelay(
        this.filmNamed(watch.film),
        this.studio.settings.server,
        this.surroundings.network,
      );
      const blocks = [...watch.unwritten].filter(({ sentAt, bits }) => bits > 0 && end - sentAt > longest).length;
      if (blocks > 0) this.observe(source, { kind: "blocksOverdue", streamId, blocks });
    }
  }

  longestNormalStartup(clientId: number, film = ""): Nanos {
    const { settings, viewerOf } = this.studio;
    return longestNormalStartup(this.filmNamed(film), settings.server, this.surroundings.network, viewerOf(clientId));
  }

  private noteWait(
    watch: Watch,
    { streamId, wanted, since }: Omit<ObservationOf<"waitCutShort">, "kind">,
    { at, source }: Moment,
  ): void {
    const waited = Math.min(at, watch.haltedAt) - since;
    if (wanted === "nextBlock") {
      const stall = waited - (this.untoldStaging.get(streamId) ?? 0);
      if (stall > 0) this.observe(source, { kind: "stalled", streamId, stall, wasCutShort: true });
    } else if (waited > this.longestNormalStartup(watch.clientId, watch.film))
      this.clients.noteVainWait(streamId, waited);
  }

  private noteUnanswered(
    { clientId, streamId, order, film, orderedAt, sentAt }: ObservationOf<"unanswered">,
    end: Nanos,
  ): void {
    if (!REQUESTS.includes(order)) return;
    const longest = this.longestNormalStartup(clientId, film);
    if (end - orderedAt <= longest) return;
    const isOverdue = sentAt !== undefined && end - sentAt > longest;
    const waitsFor = this.awaitingTape.has(streamId) ? "tape" : isOverdue ? "server" : "earlier order";
    this.clients.noteUnanswered(clientId, { order, seconds: toSeconds(end - orderedAt), waitsFor });
  }

  private addStaging(streamId: StreamId, time: Nanos): void {
    this.untoldStaging.set(streamId, Math.max(0, (this.untoldStaging.get(streamId) ?? 0) + time));
  }

  private get surroundings() {
    this.known ??= {
      network: networkIn(this.studio),
      films: new Map(allFilmsOf(this.studio).map((film) => [film.name, film])),
    };
    return this.known;
  }

  /** An order may name no film, or one that does not exist. */
  private filmNamed(name: string): Film {
    return this.surroundings.films.get(name) ?? ONE_SECOND;
  }
}

const ONE_SECOND = new Film("", SECOND, [0]);

function settle(watch: Watch, bits: number): void {
  watch.settledBits += bits;
  while ((watch.unwritten.peek()?.bits ?? Infinity) <= watch.settledBits)
    watch.settledBits -= watch.unwritten.shift()?.bits ?? 0;
}
