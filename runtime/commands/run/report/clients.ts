import { remembered } from "../../../../machines/core/containers/remembered.ts";
import { toSeconds } from "../../../../machines/core/units.ts";
import type { StreamId } from "../../../../machines/protocol/message.ts";
import type { Observed } from "../../../kernel/kernel.ts";
import type { ClientResult } from "../../../simulation/result.ts";
import type { Figure, Section } from "../../../views/report/data.ts";
import { Downsampled, tracesOf } from "../../../views/report/downsampled.ts";

/** The points of all clients together, which are most of a report's size. */
const POINTS = 400_000;
const MOST_IN_SERIES = 4000;
const NAMES = ["size", "gap", "fill", "arrived", "played", "read", "written"] as const;

class Track {
  readonly series: Record<(typeof NAMES)[number], Downsampled>;
  /** The time of the last block, or of the order before the first. */
  lastSeconds = 0;
  arrivedBits = 0;

  constructor(points: number) {
    this.series = Object.fromEntries(NAMES.map((name) => [name, new Downsampled(points)])) as Track["series"];
  }

  noteBlock(seconds: number, bits: number): void {
    this.series.size.add(seconds, bits);
    this.series.gap.add(seconds, seconds - this.lastSeconds);
    this.lastSeconds = seconds;
  }
}

const access = (title: string, series: Figure["series"]): Figure => ({
  title,
  x: "time",
  y: { label: "Access size", unit: "bits" },
  series,
});

const FIGURES: Figure[] = [
  {
    title: "Block sizes",
    x: "time",
    y: { label: "Size", unit: "bits" },
    series: [{ label: "Block", trace: "size", style: "stems" }],
  },
  {
    title: "Arrival gaps",
    x: "time",
    y: { label: "Gap", unit: "seconds" },
    series: [{ label: "Since the last block, or the order", trace: "gap", style: "stems" }],
  },
  access("Tape accesses", [
    { label: "Read", trace: "tapeRead", style: "stems" },
    { label: "Written", trace: "tapeWritten", style: "stems" },
  ]),
  access("Disk accesses", [
    { label: "Read for this client", trace: "read", style: "stems" },
    { label: "Written for this client", trace: "written", style: "stems" },
    { label: "Written by tape copies", trace: "diskWritten", style: "dots" },
    { label: "Read by tape copies", trace: "diskRead", style: "dots" },
  ]),
  {
    title: "Playout buffer",
    x: "time",
    y: { label: "Buffer level", unit: "bits" },
    series: [{ label: "Buffer level", trace: "fill", style: "steps" }],
  },
  {
    title: "Arrived and played",
    x: "time",
    y: { label: "In all", unit: "bits" },
    series: [
      { label: "Arrived", trace: "arrived", style: "steps" },
      { label: "Played, or dropped at a jump", trace: "played", style: "steps" },
    ],
  },
];

/** What each client saw, and the tape copies beside it. */
export class ClientFigures {
  private readonly points: number;
  private readonly byClient = new Map<number, Track>();
  private readonly byStream = new Map<StreamId, Track>();
  private readonly copies = new Set<StreamId>();
  private readonly copying: Record<string, Downsampled> = {};

  constructor(clients: number) {
    this.points = Math.min(MOST_IN_SERIES, Math.max(6, Math.floor(POINTS / clients / NAMES.length)));
  }

  note({ at, observation }: Observed): void {
    if (!("streamId" in observation)) return;
    const { streamId } = observation;
    const seconds = toSeconds(at);
    if (observation.kind === "service" && observation.outcome === "served") {
      const track = remembered(this.byClient, observation.clientId, () => new Track(this.points));
      track.lastSeconds = toSeconds(observation.orderedAt);
      this.byStream.set(streamId, track);
    }
    if (observation.kind === "copy") this.copies.add(streamId);
    if (observation.kind === "access" && (observation.medium === "tape" || this.copies.has(streamId))) {
      const name = observation.medium + (observation.write ? "Written" : "Read");
      this.copying[name] ??= new Downsampled(MOST_IN_SERIES);
      this.copying[name].add(seconds, observation.bits);
      return;
    }
    const track = this.byStream.get(streamId);
    if (!track) return;
    const { series } = track;
    switch (observation.kind) {
      case "blockRecorded":
        track.noteBlock(seconds, observation.bits);
        break;
      case "blockPlayed":
        track.noteBlock(seconds, observation.bits);
        track.arrivedBits += observation.bits;
        series.arrived.add(seconds, track.arrivedBits);
        break;
      case "buffer":
        series.fill.add(seconds, observation.fillBits);
        series.played.add(seconds, track.arrivedBits - observation.fillBits);
        break;
      case "access":
        series[observation.write ? "written" : "read"].add(seconds, observation.bits);
    }
  }

  section(clients: readonly ClientResult[]): Section {
    const views = clients.map(({ id, services }) => {
      const films = [...new Set(services.map(({ film }) => film))];
      const late = services.some(({ lateBlocks }) => lateBlocks > 0) ? " (late blocks)" : "";
      const refused = this.byClient.has(id) ? "" : " (not served)";
      return {
        label: `Client ${id}: ${films.slice(0, 3).join(", ")}${films.length > 3 ? ", …" : ""}${late}${refused}`,
        traces: tracesOf(this.byClient.get(id)?.series ?? {}),
      };
    });
    return {
      title: "One client",
      note:
        "The size and spacing of the blocks that this client received or recorded, the storage accesses made for it, and its playout buffer. Tape copies belong to the server, and are the same for every client. " +
        `A series of more than ${this.points} points keeps the lowest and highest of each stretch of time.`,
      figures: FIGURES,
      traces: tracesOf(this.copying),
      menu: { label: "Client", views },
    };
  }
}
