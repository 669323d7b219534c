import { longestNormalRecordingDelay, longestNormalStartup } from "../../machines/client/startup.ts";
import type { Nanos } from "../../machines/core/units.ts";
import { SECOND, toSeconds } from "../../machines/core/units.ts";
import { Film } from "../../machines/media/film.ts";
import type { Network } from "../../machines/network/network.ts";
import { clientAddresses } from "../../machines/protocol/addresses.ts";
import type { StreamId } from "../../machines/protocol/message.ts";
import type { Observation } from "../../machines/protocol/observation.ts";
import type { Moment, ObservationOf } from "../../machines/protocol/statistic.ts";
import { networkIn } from "../../machines/studio.ts";
import type { Studio } from "../../machines/studio-spec.ts";
import { allFilmsOf } from "../../machines/studio-spec.ts";
import type { ClientLog } from "./client-log.ts";
import { UnwrittenBlocks } from "./unwritten-blocks.ts";

/** What is still open for the service on one stream. */
interface Watch {
  readonly clientId: number;
  readonly film: string;
  isAborted: boolean;
  readonly unwritten: UnwrittenBlocks;
}

/** The blocks that one connection has played, and the waits for tape that held up those still to come. */
interface Progress {
  arrivedBlocks: number;
  readonly staging: Map<number, Nanos>;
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
  private readonly progress: Progress[] = [];
  /** The server's reasons for giving up, which it may do before the client has heard of its service. */
  private readonly failures = new Map<StreamId, string>();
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
        this.watches[streamId] = { clientId, film, isAborted: false, unwritten: new UnwrittenBlocks() };
        break;
      }
      case "serviceAborted":
        if (watch) watch.isAborted = true;
        break;
      case "serviceEnded":
        this.failures.delete(streamId);
        break;
      case "streamFailed":
        if (!this.failures.has(streamId)) this.failures.set(streamId, observation.reason);
        break;
      case "staged": {
        const { staging } = this.progressOf(streamId);
        staging.set(observation.sentBlocks, (staging.get(observation.sentBlocks) ?? 0) + observation.waited);
        break;
      }
      case "blockPlayed":
        this.noteArrival(streamId);
        break;
      case "blockLost":
        if (observation.block === undefined) this.noteArrival(streamId);
        else watch?.unwritten.lose(observation.block);
        break;
      case "blockSent":
        watch?.unwritten.add(moment.at, observation.bits);
        break;
      case "access":
        if (observation.write) watch?.unwritten.settle(observation.bits);
        break;
      case "orderAwaitsTape":
        this.awaitingTape.add(streamId);
        break;
      case "unanswered":
        this.noteUnanswered(observation, moment.at);
        break;
      case "waitCutShort":
        if (watch) this.noteWait(watch, observation, moment.source);
        break;
    }
  }

  /** After the machines have reported. */
  endRun(end: Nanos): void {
    for (const [streamId, watch] of this.watches.entries()) {
      if (!watch) continue;
      const source = clientAddresses(watch.clientId).transfer;
      const reason = this.failures.get(streamId);
      if (reason !== undefined && !watch.isAborted && this.clients.isInService(streamId))
        this.observe(source, { kind: "serviceAborted", streamId, reason });
      if (watch.unwritten.countSentBefore(end) === 0) continue;
      const longest = longestNormalRecordingDelay(
        this.filmNamed(watch.film),
        this.studio.settings.server,
        this.surroundings.network,
      );
      const blocks = watch.unwritten.countSentBefore(end - longest);
      if (blocks > 0) this.observe(source, { kind: "blocksOverdue", streamId, blocks });
    }
  }

  longestNormalStartup(clientId: number, film = ""): Nanos {
    const { settings, viewerOf } = this.studio;
    return longestNormalStartup(this.filmNamed(film), settings.server, this.surroundings.network, viewerOf(clientId));
  }

  private noteWait(watch: Watch, { streamId, wanted, waited }: ObservationOf<"waitCutShort">, source: string): void {
    if (wanted === "nextBlock") {
      // While a block is stuck on its way, the server may wait for tape for later ones. That excuses nothing.
      const { staging, arrivedBlocks } = this.progressOf(streamId);
      const stall = waited - (staging.get(arrivedBlocks) ?? 0);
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

  private noteArrival(streamId: StreamId): void {
    const progress = this.progressOf(streamId);
    progress.staging.delete(progress.arrivedBlocks++);
  }

  private progressOf(streamId: StreamId): Progress {
    this.progress[streamId] ??= { arrivedBlocks: 0, staging: new Map() };
    return this.progress[streamId];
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
