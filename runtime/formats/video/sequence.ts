import { statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { refuseIfOutside } from "../../support/confinement.ts";
import { isFolder, namesInFolder, shortPath } from "../../support/paths.ts";
import type { Place } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { plural } from "../../support/show.ts";
import { headOf } from "./containers/is-binary.ts";
import type { Reading } from "./frames.ts";
import { BITS_PER, Frames } from "./frames.ts";
import type { Source } from "./source.ts";
import { MAX_FPS, statedUnit } from "./source.ts";

const IMAGES = "dpx|exr|tiff?|cin|dng|ari|j2c|jp2|tga|png|jpe?g";
/** A few numbered pictures of these kinds are posters or thumbnails. */
const isLongEnough = ({ pattern, frames }: Sequence) => frames.length > (/\.(?:png|jpe?g)$/i.test(pattern) ? 11 : 1);
const FRAME = new RegExp(String.raw`^(.*?)(\d{1,15})(\D*\.(?:${IMAGES}))$`, "i");
/** As FFmpeg and compositors write a frame's number: `%04d` or `####`. */
const PLACEHOLDER = new RegExp(String.raw`^(.*?)(?:%\d*d|#+)(\D*\.(?:${IMAGES}))$`, "i");
const USUAL_FPS = 25;

export interface Sequence {
  readonly pattern: string;
  readonly title: string;
  /** In order. */
  readonly frames: readonly { readonly file: string; readonly number: number }[];
}

/** All the frames of a sequence that is named by a pattern or by one of them. Undefined for any other name. */
export function framesNamedBy(name: string, from: Place): string[] | undefined {
  const form = statSync(name, { throwIfNoEntry: false })?.isFile() ? FRAME : PLACEHOLDER;
  const [, before, ...rest] = form.exec(basename(name)) ?? [];
  if (before === undefined || isFolder(name)) return undefined;
  const frames = namesInFolder(dirname(name)).filter((entry) => {
    const match = FRAME.exec(entry);
    return match?.[1] === before && match[3] === rest.at(-1);
  });
  if (frames.length === 0) refuse(from, `no frame matches ${shortPath(name)}`, "check the pattern and its folder");
  return frames.map((entry) => shortPath(join(dirname(name), entry)));
}

/** Images of one folder whose names differ only in their last number are a sequence, however few if `name` is their pattern. */
export function sequencesAmong(files: readonly string[], name = ""): { sequences: Sequence[]; others: string[] } {
  const found = new Map<string, Sequence & { frames: Sequence["frames"][number][] }>();
  const others: string[] = [];
  for (const file of files) {
    const [, before = "", number, after] = FRAME.exec(basename(file)) ?? [];
    if (number === undefined) others.push(file);
    else {
      const pattern = join(dirname(file), `${before}#${after}`);
      const begin = () => ({
        pattern,
        title: /\p{L}/u.test(before) ? before : basename(dirname(resolve(file))),
        frames: [],
      });
      remembered(found, pattern, begin).frames.push({ file, number: Number(number) });
    }
  }
  const all = [...found.values()];
  const isMeant = (sequence: Sequence) => PLACEHOLDER.test(name) || isLongEnough(sequence);
  for (const { frames } of all) frames.sort((a, b) => a.number - b.number);
  return {
    sequences: all.filter(isMeant),
    others: [...others, ...all.flatMap((one) => (isMeant(one) ? [] : one.frames.map(({ file }) => file)))],
  };
}

/** DPX has a rate in its film and its television header, and OpenEXR may have one among its attributes. */
function rateIn(head: Buffer): number | undefined {
  const magic = head.toString("latin1", 0, 4);
  const attribute = "framesPerSecond\0rational\0";
  const at = head.indexOf(attribute) + attribute.length + 4;
  const rates =
    /^(?:SDPX|XPDS)$/.test(magic) &&
    head.length >= 2048 &&
    head[magic === "SDPX" ? "readUInt32BE" : "readUInt32LE"](4) >= 2048
      ? [1724, 1940].map((place) => head[magic === "SDPX" ? "readFloatBE" : "readFloatLE"](place))
      : head.includes(attribute) && at + 8 <= head.length
        ? [head.readInt32LE(at) / head.readUInt32LE(at + 4)]
        : [];
  return rates.map((rate) => Number(rate.toPrecision(6))).find((rate) => rate >= 1 && rate <= MAX_FPS);
}

export async function readSequence({ frames: listed }: Sequence, source: Source): Promise<Reading> {
  const frames = new Frames();
  let [missing, firstMissing, next] = [0, 0, listed[0]?.number ?? 0];
  for (const { file, number } of listed) {
    refuseIfOutside(file, source.from);
    const bytes = statSync(file, { throwIfNoEntry: false })?.size ?? 0;
    const lacking = Math.max(0, number - next) + Number(bytes === 0);
    if (missing === 0) firstMissing = next;
    missing += lacking;
    next = number + 1;
    if (bytes > 0) frames.add(bytes * BITS_PER.bytes, Number.NaN, true);
  }
  if (missing > 0)
    source.warn(
      `the sequence has gaps: it lacks ${plural(missing, "frame")}, first number ${firstMissing}, and the others were played without a pause`,
      "add the missing files",
    );
  const fps = rateIn(await headOf(listed[0]?.file ?? ""));
  const statedRate = fps
    ? { fps }
    : { fps: USUAL_FPS, doubt: `the images state no frame rate, so ${USUAL_FPS} frames a second were assumed` };
  return { frames, layout: "image sequence", unit: statedUnit(source, "bytes"), statedRate, isSequence: true };
}
