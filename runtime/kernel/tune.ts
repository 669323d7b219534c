import { setFlagsFromString } from "node:v8";

/**
 * For our own processes, never a library user's. A request lives for one disk round, which is long enough for V8 to start
 * making all its kind in the old generation, where they are much costlier.
 */
export const tuneEngine = (): void => setFlagsFromString("--no-allocation-site-pretenuring");
