import { toSeconds } from "../../../../machines/core/units.ts";
import type { Observed } from "../../../kernel/kernel.ts";
import type { RunResult } from "../../../simulation/result.ts";
import { showCount } from "../../../support/show.ts";
import type { Section, TimeMarks } from "../../../views/report/data.ts";
import { Downsampled, traceOf } from "../../../views/report/downsampled.ts";

const MOST_SERVICES = 20_000;
const MOST_LATE = 20_000;

type Point = readonly [seconds: number, client: number];

/** Every service on its client's row, and the number of streams. */
export class Timeline {
  private readonly streams = new Downsampled(4000);
  private readonly late: (readonly [seconds: number, streamId: number, stallSeconds: number])[] = [];

  private readonly lost: number[] = [];

  marks({ faults }: RunResult): TimeMarks {
    const glitches = [...this.late.map(([seconds]) => seconds), ...this.lost].map((seconds) =>
      Number(seconds.toFixed(2)),
    );
    return { faults: faults.map(({ seconds, what }) => ({ seconds, label: what })), glitches: [...new Set(glitches)] };
  }

  note({ at, observation }: Observed): void {
    if (observation.kind === "blockLost" && this.lost.length < MOST_LATE) this.lost.push(toSeconds(at));
    if (observation.kind === "reservations") this.streams.add(toSeconds(at), observation.streams);
    if (observation.kind === "stalled" && this.late.length < MOST_LATE)
      this.late.push([toSeconds(at - observation.stall), observation.streamId, toSeconds(observation.stall)]);
  }

  section({ clients, simulatedSeconds, server }: RunResult): Section {
    const all = clients.flatMap(({ id, services }) => services.map((service) => ({ id, ...service })));
    const clientOf = new Map(all.map(({ streamId, id }) => [streamId, id]));
    const points = { play: [], record: [], waiting: [], refused: [], aborted: [] } as Record<string, Point[]>;
    for (const service of all.sort((a, b) => a.orderedSeconds - b.orderedSeconds).slice(0, MOST_SERVICES)) {
      const mark = (name: string, ...times: number[]) =>
        points[name]?.push(...times.map((seconds): Point => [Number(seconds.toFixed(3)), service.id]));
      const { orderedSeconds: ordered, startupSeconds } = service;
      const ended = service.endedSeconds ?? simulatedSeconds;
      if (service.outcome !== "served" && !service.wasAborted) mark("refused", ordered);
      else if (startupSeconds === null) mark("waiting", ordered, ended);
      else {
        mark("waiting", ordered, ordered + startupSeconds);
        mark(service.mode, ordered + startupSeconds, ended);
      }
      if (service.wasAborted) mark("aborted", ended);
    }
    points.late = this.late.map(([seconds, streamId]) => [Number(seconds.toFixed(3)), clientOf.get(streamId) ?? 0]);
    points.stalled = this.late.flatMap(([seconds, streamId, stall]) =>
      [seconds, seconds + stall].map((time): Point => [Number(time.toFixed(3)), clientOf.get(streamId) ?? 0]),
    );
    this.streams.add(simulatedSeconds, server.reservedStreams);
    const isCut = all.length > MOST_SERVICES || this.late.length === MOST_LATE;
    return {
      title: "Streams",
      note:
        "Drag across any figure to zoom all that share its axis; double-click to zoom out. A dashed line is a fault, and a red tick on the axis a glitch." +
        (isCut ? ` The timeline stops after ${showCount(MOST_SERVICES)} services or late blocks.` : ""),
      traces: {
        ...Object.fromEntries(Object.entries(points).map(([name, list]) => [name, traceOf(list)])),
        streams: this.streams.trace(),
      },
      figures: [
        {
          title: "Timeline",
          x: "time",
          y: { label: "Client", unit: "count" },
          series: [
            { label: "Starting up", trace: "waiting", style: "spans", colour: 3 },
            { label: "Playing", trace: "play", style: "spans", colour: 0 },
            { label: "Recording", trace: "record", style: "spans", colour: 4 },
            { label: "Refused", trace: "refused", style: "dots", colour: 7 },
            { label: "Stalled", trace: "stalled", style: "spans", colour: 1 },
            { label: "Late block", trace: "late", style: "dots", colour: 1 },
            { label: "Aborted", trace: "aborted", style: "dots", colour: 6 },
          ],
        },
        {
          title: "Admitted at once",
          x: "time",
          y: { label: "Streams", unit: "count" },
          series: [{ label: "Plays, recordings and copies", trace: "streams", style: "steps" }],
        },
      ],
    };
  }
}
