/** The library's public face. What is exported here keeps working in later versions. */
export * as machines from "../machines/all.ts";
export { overloadProbability } from "../machines/capacity/convolution/convolution.ts";
export { type AdmissionPolicy, type RoundDemand, totalOf } from "../machines/capacity/demand.ts";
export type { RetrievalPolicy } from "../machines/capacity/retrieval/policies.ts";
export type { Distribution, Term } from "../machines/media/distribution.ts";
export { Film } from "../machines/media/film.ts";
export type { Message } from "../machines/protocol/message.ts";
export type { Observation } from "../machines/protocol/observation.ts";
export type { World } from "../machines/protocol/world.ts";
export type { OwnPolicies } from "../machines/settings.ts";
export type { DiskScheduler } from "../machines/storage/schedulers.ts";
export type { PlanResult } from "./commands/plan/result.ts";
export type { SweepResult } from "./commands/sweep/result.ts";
export type { Delivery, Observed } from "./kernel/kernel.ts";
export { alone, RecordingWorld } from "./kernel/recording-world.ts";
export {
  type LiveRun,
  type PlanOptions,
  plan,
  type SimulateOptions,
  type SweepOptions,
  simulate,
  sweep,
} from "./library/commands.ts";
export { defaults, type ScenarioObject, type Source } from "./scenario/source.ts";
export type { RunResult } from "./simulation/result.ts";
export { InputError } from "./support/problem.ts";
