import { dirname } from "node:path";
import { present } from "../../../../machines/core/chart.ts";
import { sumOf } from "../../../../machines/core/sum.ts";
import { Findings } from "../../../support/findings.ts";
import type { Place } from "../../../support/problem.ts";
import { refuse } from "../../../support/problem.ts";
import type { Element } from "../../mdl/xml.ts";
import { readXml } from "../../mdl/xml.ts";
import type { Piece } from "../containers/pieces.ts";
import type { Playlist } from "./playlist.ts";
import { fileNamedBy, isAddress, pieceOf } from "./playlist.ts";

const MOST_SEGMENTS = 1e6;

const childrenNamed = (element: Element, name: string) =>
  element.children.filter((child) => child.name.replace(/.*:/, "") === name);

/** Such as PT1H2M3.5S. 0 if there is none. */
function secondsIn(duration = ""): number {
  const parts =
    /^P(?:\d+Y)?(?:\d+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$/i.exec(duration.trim()) ?? [];
  return sumOf([...[86_400, 3600, 60, 1].entries()], ([at, unit]) => unit * Number(parts[at + 1] ?? 0));
}

/** The start of each segment that a template stands for, in its own ticks. */
function* startsOf(template: Element["attributes"], timeline: Element | undefined, seconds: number): Generator<number> {
  const end = Number(template.presentationTimeOffset ?? 0) + seconds * Number(template.timescale ?? 1);
  let time = 0;
  for (const { t, d, r } of timeline?.children.map(({ attributes }) => attributes) ?? [
    { t: template.presentationTimeOffset, d: template.duration, r: "-1" },
  ]) {
    time = Number(t ?? time);
    // A last sliver is a rounding of the stated duration.
    const count = Number(r) < 0 ? Math.ceil((end - time) / Number(d) - 0.02) : 1 + Number(r ?? 0);
    for (let index = 0; index < Math.min(count, MOST_SEGMENTS); index++, time += Number(d)) yield time;
  }
}

/** `lineage` runs from the MPD down to a Representation, each of which may add to what the next inherits. */
function piecesOf(lineage: readonly Element[], seconds: number, folder: string): Piece[] {
  const { attributes: own, place } = present(lineage.at(-1), "representation");
  const inherited = (name: string) => lineage.flatMap((element) => childrenNamed(element, name).slice(0, 1));
  const joined = (base: string, reference: string) =>
    isAddress(reference) || reference.startsWith("/") ? reference : base.replace(/[^/]*$/, "") + reference;
  const base = inherited("BaseURL").reduce((sofar, { text }) => joined(sofar, text.trim()), "");
  function piece(reference: string | undefined, range?: string): Piece {
    const [offset = 0, last = 0] = range?.split("-").map(Number) ?? [];
    return pieceOf(
      fileNamedBy(reference ? joined(base, reference) : base, folder, place),
      place,
      range ? { offset, bytes: last + 1 - offset } : undefined,
    );
  }

  const list = inherited("SegmentList").at(-1);
  if (list)
    return [
      ...childrenNamed(list, "Initialization").map(({ attributes }) => piece(attributes.sourceURL, attributes.range)),
      ...childrenNamed(list, "SegmentURL").map(({ attributes }) => piece(attributes.media, attributes.mediaRange)),
    ];
  const templates = inherited("SegmentTemplate");
  if (templates.length === 0) return [piece(undefined)];

  const template: Element["attributes"] = Object.assign({}, ...templates.map(({ attributes }) => attributes));
  const filled = (pattern = "", values: Record<string, number> = {}) =>
    pattern.replace(/\$(\w*)(?:%0(\d\d?)d)?\$/g, (_, name: string, width = "0") =>
      String({ "": "$", RepresentationID: own.id, Bandwidth: own.bandwidth, ...values }[name]).padStart(
        Number(width),
        "0",
      ),
    );
  const timeline = templates.flatMap((one) => childrenNamed(one, "SegmentTimeline")).at(-1);
  const pieces = template.initialization ? [piece(filled(template.initialization))] : [];
  let number = Number(template.startNumber ?? 1);
  for (const Time of startsOf(template, timeline, seconds)) {
    pieces.push(piece(filled(template.media, { Number: number++, Time })));
    if (pieces.length > MOST_SEGMENTS)
      refuse(place, "the playlist has more than a million segments", "use a part of it");
  }
  return pieces;
}

/** Of each period, the picture with the highest bandwidth, and the best of the first sound. */
export function readDash(file: string, from: Place): Playlist {
  const mpd = readXml(file, from, []);
  const seconds = secondsIn(mpd.attributes.mediaPresentationDuration);
  const periods = childrenNamed(mpd, "Period").map((period, at, all) => {
    const { start, duration } = period.attributes;
    const length = secondsIn(duration) || (secondsIn(all[at + 1]?.attributes.start) || seconds) - secondsIn(start);
    return childrenNamed(period, "AdaptationSet").flatMap((set) =>
      childrenNamed(set, "Representation").map((one) => {
        const { contentType, mimeType, bandwidth } = { ...set.attributes, ...one.attributes };
        const kind = (contentType ?? mimeType ?? "video").replace(/\/.*/, "");
        return {
          set,
          kind,
          bandwidth: Number(bandwidth) || 0,
          pieces: () => piecesOf([mpd, period, set, one], length, dirname(file)),
        };
      }),
    );
  });
  const bestOf = (kind: string) =>
    periods.flatMap((all) => {
      const own = all.filter((one) => one.kind === kind);
      const choices = kind === "audio" ? own.filter(({ set }) => set === own[0]?.set) : own;
      return choices.toSorted((a, b) => b.bandwidth - a.bandwidth)[0]?.pieces() ?? [];
    });
  const parts = periods
    .flat()
    .flatMap(({ pieces }) => new Findings().attempt(pieces) ?? [])
    .map((one) => one.file);
  return { kind: "DASH", picture: bestOf("video"), sound: bestOf("audio"), seconds, parts };
}
