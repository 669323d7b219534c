import { dirname } from "node:path";
import { Findings } from "../../../support/findings.ts";
import type { Place } from "../../../support/problem.ts";
import { refuse } from "../../../support/problem.ts";
import { readLines } from "../../../support/text.ts";
import type { Piece } from "../containers/pieces.ts";
import type { Playlist } from "./playlist.ts";
import { fileNamedBy, pieceOf } from "./playlist.ts";

interface Entry {
  /** In capitals. Empty for a line that names a file. */
  readonly tag: string;
  readonly value: string;
  readonly place: Place;
}

const entriesIn = (file: string, from: Place): Entry[] =>
  readLines(file, from).flatMap(({ text, place }) => {
    const [, tag = "", value = ""] = /^(#[^:]*)?:?(.*)$/.exec(text.trim()) ?? [];
    return tag || value ? { tag: tag.trim().toUpperCase(), value: value.trim(), place } : [];
  });

function attribute({ value }: Entry, name: string): string | undefined {
  const pairs = [...value.matchAll(/([\w-]+)\s*=\s*(?:"([^"]*)"|([^,]*))/g)];
  const [, , quoted, bare] = pairs.find(([, key = ""]) => key.toUpperCase() === name) ?? [];
  return quoted ?? bare?.trim();
}

function segmentsIn(entries: readonly Entry[], folder: string): { pieces: Piece[]; seconds: number } {
  const pieces: Piece[] = [];
  let [seconds, range] = [0, ""];
  function add(reference: string, written: string | undefined, place: Place): void {
    const [bytes = 0, offset = (pieces.at(-1)?.offset ?? 0) + (pieces.at(-1)?.bytes ?? 0)] =
      written?.split("@").map(Number) ?? [];
    pieces.push(pieceOf(fileNamedBy(reference, folder, place), place, written ? { offset, bytes } : undefined));
  }
  for (const entry of entries) {
    const { tag, value, place } = entry;
    if (tag === "#EXT-X-KEY" && attribute(entry, "METHOD")?.toUpperCase() === "AES-128")
      refuse(place, "the segments are encrypted", "import the playlist as it was before encryption");
    if (tag === "#EXTINF") seconds += Number.parseFloat(value) || 0;
    if (tag === "#EXT-X-BYTERANGE") range = value;
    if (tag === "#EXT-X-MAP") add(attribute(entry, "URI") ?? "", attribute(entry, "BYTERANGE"), place);
    if (tag !== "") continue;
    add(value, range, place);
    range = "";
  }
  return { pieces, seconds };
}

const filesOf = (pieces: readonly Piece[]) => pieces.map(({ file }) => file);

/** A media playlist, or the variant with the highest bandwidth of a master playlist, with its default sound. */
export function readHls(file: string, from: Place): Playlist {
  const [entries, folder] = [entriesIn(file, from), dirname(file)];
  const variants = entries.flatMap((entry, at) => {
    const named = entry.tag === "#EXT-X-STREAM-INF" && entries.slice(at).find(({ tag }) => tag === "");
    return named ? { entry, reference: named.value, place: named.place } : [];
  });
  const bandwidthOf = ({ entry }: { entry: Entry }) => Number(attribute(entry, "BANDWIDTH")) || 0;
  const [best] = variants.toSorted((a, b) => bandwidthOf(b) - bandwidthOf(a));
  if (!best) {
    const { pieces, seconds } = segmentsIn(entries, folder);
    return { kind: "HLS", picture: pieces, sound: [], seconds, parts: filesOf(pieces) };
  }

  const renditions = entries.flatMap((entry) => {
    const reference = entry.tag === "#EXT-X-MEDIA" && attribute(entry, "URI");
    return reference ? { entry, reference, place: entry.place } : [];
  });
  function read({ reference, place }: { reference: string; place: Place }) {
    const list = fileNamedBy(reference, folder, place);
    const { pieces, seconds } = segmentsIn(entriesIn(list, place), dirname(list));
    return { pieces, seconds, parts: [list, ...filesOf(pieces)] };
  }
  const group = renditions.filter(
    ({ entry }) =>
      attribute(entry, "TYPE")?.toUpperCase() === "AUDIO" &&
      attribute(entry, "GROUP-ID") === attribute(best.entry, "AUDIO"),
  );
  const sound = group.find(({ entry }) => attribute(entry, "DEFAULT")?.toUpperCase() === "YES") ?? group[0];
  const { pieces: picture, seconds } = read(best);
  const parts = [...variants, ...renditions].flatMap((one) => new Findings().attempt(() => read(one).parts) ?? []);
  return { kind: "HLS", picture, sound: sound ? read(sound).pieces : [], seconds, parts };
}
