import { SECTOR_BITS } from "../../../machines/protocol/io.ts";

export const TIME_UNITS = { ns: 1, us: 1e3, ms: 1e6, s: 1e9 };
export const SIZE_UNITS = { bytes: 8, sectors: SECTOR_BITS, KiB: 8 * 1024 };

/** What a user can say of a trace, where its content does not. */
export interface TraceOptions {
  readonly format?: string;
  readonly timeUnit?: keyof typeof TIME_UNITS;
  /** Of offsets and of sizes. */
  readonly sizeUnit?: keyof typeof SIZE_UNITS;
}
