import { type Nanos, SECOND } from "../../core/units.ts";

export interface TapeFigures {
  /** The robot takes one cartridge out of a drive, if there is one, and puts another in. */
  readonly exchange: Nanos;
  readonly load: Nanos;
  /** The mean time to reach a film, wherever it lies. */
  readonly locate: Nanos;
  /** After so many bits were read or written since the cartridge was loaded. */
  rewindAfter(bits: number): Nanos;
  readonly unload: Nanos;
  /** In bits a second. */
  readonly rate: number;
  readonly cartridgeBits: number;
}

const MB = 8e6;

/** Assumed for every preset: the published exchange time of a small autoloader. */
const exchange = 26 * SECOND;

/** The times are those of the half-height LTO-9 drive, and assumed for the others. */
const lto = (terabytes: number, rate: number): TapeFigures => ({
  exchange,
  load: 16 * SECOND,
  locate: 65 * SECOND,
  rewindAfter: (bits) => (bits < 5e3 * MB ? 62 : bits <= 50e3 * MB ? 124 : 186) * SECOND,
  unload: 56 * SECOND,
  rate: rate * MB,
  cartridgeBits: terabytes * 1e6 * MB,
});

/** Uncompressed figures from the makers' manuals and the trade press. */
export const tapePresets = {
  /** Assumption: its mean access time is the time to locate. */
  "dlt-8000": {
    exchange,
    load: 37 * SECOND,
    locate: 60 * SECOND,
    rewindAfter: () => 60 * SECOND,
    unload: 17 * SECOND,
    rate: 6 * MB,
    cartridgeBits: 40e3 * MB,
  },
  "lto-8": lto(12, 360),
  /** The half-height drive. */
  "lto-9": lto(18, 300),
  "lto-9-full-height": lto(18, 400),
  "lto-10": lto(30, 400),
} satisfies Record<string, TapeFigures>;
