import { type Nanos, SECOND } from "../../core/units.ts";

export interface TapeFigures {
  /** The robot takes one cartridge out of a drive, if there is one, and puts another in. */
  readonly exchange: Nanos;
  readonly load: Nanos;
  /** The mean time to reach a film, wherever it lies. */
  readonly locate: Nanos;
  readonly rewind: Nanos;
  readonly unload: Nanos;
  /** In bits a second. */
  readonly rate: number;
  readonly cartridgeBits: number;
}

const MB = 8e6;

/** Assumption: both drives sit in a small autoloader, whose published exchange time this is. */
const exchange = 26 * SECOND;

/** Uncompressed figures from the makers' manuals and the trade press. */
export const tapePresets = {
  /** Assumption: its mean access time is the time to locate. */
  "dlt-8000": {
    exchange,
    load: 37 * SECOND,
    locate: 60 * SECOND,
    rewind: 60 * SECOND,
    unload: 17 * SECOND,
    rate: 6 * MB,
    cartridgeBits: 40e3 * MB,
  },
  /** The half-height drive. */
  "lto-9": {
    exchange,
    load: 16 * SECOND,
    locate: 65 * SECOND,
    rewind: 62 * SECOND,
    unload: 56 * SECOND,
    rate: 300 * MB,
    cartridgeBits: 18e6 * MB,
  },
} satisfies Record<string, TapeFigures>;
