import type { Method } from "../../../machines/capacity/admission/methods.ts";
import type { Resource } from "../../../machines/capacity/shortage.ts";
import type { Mode } from "../../../machines/protocol/message.ts";
import type { Verified } from "./verify.ts";

/** A count is infinite, and in JSON null, where nothing limits it. */
export type StreamCounts = Record<Method, number>;

/** What it means to run that many streams. The probability is the convolution's, whichever method chose the count. */
export interface OperatingPoint {
  readonly streams: number;
  readonly overloadProbability: number;
  /** The mean time from one overloaded round to the next; null if there are none. */
  readonly secondsBetweenOverloads: number | null;
  readonly keepsPromise: boolean;
  readonly memoryBits: number;
}

/** One film or codec, with nothing else on the server. */
export interface FilmPlan {
  readonly name: string;
  readonly meanBitRate: number;
  readonly streams: StreamCounts;
  /** By the method of the plan's `admission`. */
  readonly recordings: number;
  readonly fifoBits: number;
  readonly startupSeconds: number;
}

export interface PlanResult {
  readonly format: 1;
  readonly promisedProbability: number;
  readonly roundSeconds: number;
  readonly mix: readonly { readonly film: string; readonly mode: Mode; readonly share: number }[];
  readonly streams: StreamCounts;
  /** The method whose count is the answer: `Server.admission`, or the statistical one if that is `none`. */
  readonly admission: Method;
  /** This and the next two are at that count. */
  readonly overloadProbability: number;
  readonly bottleneck: Resource;
  readonly memoryBits: number;
  readonly startupSeconds: number;
  readonly methods: Record<Method, OperatingPoint>;
  /** Under a library user's own admission policy. */
  readonly own?: OperatingPoint;
  /** The count while the costliest film on tape is being copied; null if none is on tape alone. */
  readonly streamsDuringCopy: number | null;
  /** With one drive failed and its rebuild under way; null if the volume would not survive that. */
  readonly degraded: {
    readonly streams: StreamCounts;
    /** With no load, and beside so many streams: those wanted, or that count if it is lower. Null if there is no spare. */
    readonly rebuild: { readonly idleSeconds: number; readonly streams: number; readonly seconds: number } | null;
  } | null;
  /** For `--streams`, or else Workload.clients. `diskBitRate` is null if seeks and rotations alone fill the round. */
  readonly needs?: OperatingPoint & { readonly diskBitRate: number | null };
  readonly films: readonly FilmPlan[];
  readonly codecs?: readonly FilmPlan[];
  readonly verified?: Verified;
  readonly warnings: readonly string[];
}
