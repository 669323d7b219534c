/** Simulated time, or a span of it, in whole nanoseconds. A double holds these exactly for 104 days. */
export type Nanos = number;

export const SECOND: Nanos = 1e9;

export const toNanos = (seconds: number): Nanos => Math.round(seconds * SECOND);

export const toSeconds = (time: Nanos): number => time / SECOND;
