import { existsSync, statSync } from "node:fs";
import { unescape as unescapeUrl } from "node:querystring";
import { refuseIfOutside } from "../../../support/confinement.ts";
import { locate, shortPath } from "../../../support/paths.ts";
import type { Place } from "../../../support/problem.ts";
import { refuse } from "../../../support/problem.ts";
import { quote } from "../../../support/wording.ts";
import type { Piece } from "../containers/pieces.ts";
import { bytesIn, wholeFile } from "../containers/pieces.ts";
import { readVideo } from "../containers/read-video.ts";
import type { Reading } from "../frames.ts";
import { BITS_PER } from "../frames.ts";
import type { Source } from "../source.ts";
/** The one rendition of a playlist that a viewer on a good line gets. */
export interface Playlist {
  readonly kind: "HLS" | "DASH";
  readonly picture: readonly Piece[];
  /** The segments of its sound, if that is kept apart. */
  readonly sound: readonly Piece[];
  readonly seconds: number;
  /** The files of all renditions. */
  readonly parts: readonly string[];
}

export const isAddress = (reference: string): boolean => /^(?:[a-z][\w+.-]+:|[/\\]{2})/i.test(reference.trim());

/** The local file that a reference names. */
export function fileNamedBy(reference: string, folder: string, place: Place): string {
  if (isAddress(reference))
    refuse(
      place,
      `${quote(reference)} is an address, and studiosim never reads from the network`,
      "download the segments, and name them by their paths",
    );
  const plain = locate(folder, reference);
  return shortPath(existsSync(plain) ? plain : locate(folder, unescapeUrl(reference.replace(/[?#].*/, ""))));
}

export function pieceOf(file: string, place: Place, range?: { offset: number; bytes: number }): Piece {
  refuseIfOutside(file, place);
  if (!statSync(file, { throwIfNoEntry: false })?.isFile())
    refuse(place, `the segment ${file} does not exist`, "add it");
  const whole = wholeFile(file);
  if (range && !(range.offset + range.bytes <= whole.bytes && range.bytes > 0))
    refuse(place, `this range does not lie within ${file}, which may be cut off`, "get the whole file");
  return { ...whole, ...range };
}

export async function readSegments({ kind, picture, sound, seconds }: Playlist, source: Source): Promise<Reading> {
  if (picture.length === 0) refuse({ file: source.file }, "the playlist has no segments", "check that it is complete");
  const reading = await readVideo(picture, source);
  const { frames } = reading;
  const soundBytes = bytesIn(sound);
  // Sound has nearly the same rate throughout.
  const soundBefore = (frame: number) => BITS_PER.bytes * Math.round((soundBytes * frame) / frames.count);
  for (let frame = 0; frame < frames.count; frame++)
    frames.otherBits[frame] = (frames.otherBits[frame] ?? 0) + soundBefore(frame + 1) - soundBefore(frame);
  const storedBits = BITS_PER.bytes * (bytesIn(picture) + soundBytes);
  return { ...reading, layout: `${kind} playlist`, storedBits, announcedSeconds: seconds, shownSeconds: 0 };
}
