/** Simulated time, or a span of it, in whole nanoseconds. A double holds these exactly for 104 days. */
export type Nanos = number;

export const SECOND: Nanos = 1e9;

export const toNanos = (seconds: number): Nanos => Math.round(seconds * SECOND);

export const toSeconds = (time: Nanos): number => time / SECOND;

/** XState and RxJS count in milliseconds, which need not be whole. */
export const toMillis = (time: Nanos): number => time / 1e6;
export const fromMillis = (millis: number): Nanos => Math.round(millis * 1e6);
