import { lastAtOrBelow } from "../../core/containers/bisect.ts";
import type { Random } from "../../core/random.ts";
import { SECTOR_BITS } from "../../protocol/io.ts";
import type { Run } from "../split-join.ts";

interface Weibull {
  readonly scale: number;
  readonly shape: number;
}

/** SIMCAN's fits, in sectors, for files over 10 MB on a half-full disk. */
export const fileLayouts = {
  contiguous: undefined,
  ext2: { bunch: { scale: 65.17, shape: 0.52 }, hole: { scale: 95.36, shape: 0.339 } },
  reiserfs: { bunch: { scale: 35.64, shape: 0.452 }, hole: { scale: 136.69, shape: 0.305 } },
};

/** The room that files can use, counted without gaps, and where on the volume each part of it lies. */
export interface Space {
  readonly bits: number;
  runsOf(run: Run): Run[];
}

const PATTERN_LENGTH = 4096;

export interface Fragmentation {
  readonly layout: keyof typeof fileLayouts;
  /** The share of the disk that was full when the files were written. */
  readonly used?: number;
  /** The user's own figures, such as those of another file size. */
  readonly bunch?: Partial<Weibull>;
  readonly hole?: Partial<Weibull>;
}

/**
 * If each block is in use by chance, a free run is 1 ÷ used long, and a used one 1 ÷ free. We assume that the figures
 * for a half-full disk change in the same way.
 */
function modelOf({ layout, used = 0.5, bunch, hole }: Fragmentation) {
  const model = fileLayouts[layout];
  const changed = (usual: Weibull, factor: number, { scale = usual.scale * factor, shape = usual.shape } = {}) => ({
    scale,
    shape,
  });
  return model && { bunch: changed(model.bunch, 0.5 / used, bunch), hole: changed(model.hole, 0.5 / (1 - used), hole) };
}

/** The space within this part of a volume. */
export function spaceOn({ offset, length }: Run, fragmentation: Fragmentation, random: Random): Space {
  const model = modelOf(fragmentation);
  const space = model ? bunchesAndHoles(length, model, random) : { bits: length, runsOf: (run: Run) => [run] };
  if (offset === 0) return space;
  return {
    bits: space.bits,
    runsOf: (run) => space.runsOf(run).map((one) => ({ offset: offset + one.offset, length: one.length })),
  };
}

/** Bunches alternate with holes, which other files fill. The drawn pattern repeats, so that a terabyte costs no more memory. */
function bunchesAndHoles(volumeBits: number, model: { bunch: Weibull; hole: Weibull }, random: Random): Space {
  const draw = ({ scale, shape }: Weibull) =>
    Math.max(1, Math.round(scale * (-Math.log(1 - random())) ** (1 / shape))) * SECTOR_BITS;
  const bunches: { start: number; onVolume: number; length: number }[] = [];
  let [lapBits, lapOnVolume] = [0, 0];
  while (bunches.length < PATTERN_LENGTH) {
    const length = draw(model.bunch);
    bunches.push({ start: lapBits, onVolume: lapOnVolume, length });
    lapBits += length;
    lapOnVolume += length + draw(model.hole);
  }
  const inLastLap = bunches.findLast(({ onVolume, length }) => onVolume + length <= volumeBits % lapOnVolume);

  return {
    bits: Math.floor(volumeBits / lapOnVolume) * lapBits + (inLastLap ? inLastLap.start + inLastLap.length : 0),
    runsOf({ offset, length }) {
      const runs: Run[] = [];
      let index =
        Math.floor(offset / lapBits) * PATTERN_LENGTH +
        lastAtOrBelow(PATTERN_LENGTH, (at) => bunchAt(at).start, offset % lapBits);
      for (let at = offset; at < offset + length; index++) {
        const [lap, bunch] = [Math.floor(index / PATTERN_LENGTH), bunchAt(index)];
        const within = at - lap * lapBits - bunch.start;
        const run = {
          offset: lap * lapOnVolume + bunch.onVolume + within,
          length: Math.min(bunch.length - within, offset + length - at),
        };
        runs.push(run);
        at += run.length;
      }
      return runs;
    },
  };

  function bunchAt(index: number) {
    return bunches[index % PATTERN_LENGTH] as (typeof bunches)[number];
  }
}
