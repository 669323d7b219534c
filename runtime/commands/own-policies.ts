import type { AdmissionPolicy } from "../../machines/capacity/demand.ts";
import type { RetrievalPolicy } from "../../machines/capacity/retrieval/policies.ts";
import { namesIn } from "../../machines/core/parameter.ts";
import type { OwnPolicies } from "../../machines/settings.ts";
import type { DiskScheduler } from "../../machines/storage/schedulers.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { refuse } from "../support/problem.ts";
import { callbackOption, isPlainObject, optional, refuseGiven, refuseUnknownOptions, showGiven } from "./options.ts";

const POLICY_KEYS = { admission: "Server.admission", retrieval: "Server.retrieval", scheduler: "Server.scheduler" };

function refuseAnswer(name: string, answer: unknown, advice: string): never {
  // An async policy's own error would otherwise end the process.
  if (answer instanceof Promise) answer.catch(() => {});
  const what = answer instanceof Promise ? "a promise, but a policy cannot be async" : showGiven(answer);
  return refuse({ file: `options.policies.${name}` }, `the policy returned ${what}`, advice);
}

const checkedAdmission =
  (policy: AdmissionPolicy): AdmissionPolicy =>
  (demand, risk) => {
    const answer = policy(demand, risk);
    return typeof answer === "boolean" ? answer : refuseAnswer("admission", answer, "return true or false");
  };

const checkedRetrieval =
  (policy: RetrievalPolicy): RetrievalPolicy =>
  (film, rounds) => {
    const answer = policy(film, rounds);
    const isValid = [answer?.blocks, answer?.reads].every((count) => Number.isSafeInteger(count) && count >= 1);
    return isValid ? answer : refuseAnswer("retrieval", answer, "return { blocks, reads }, both whole numbers from 1");
  };

const checkedScheduler =
  (policy: DiskScheduler): DiskScheduler =>
  (queue, head, quantum) => {
    const left = new Set(queue);
    const answer = policy([...queue], head, quantum);
    const isComplete = Array.isArray(answer) && answer.every((request) => left.delete(request)) && left.size === 0;
    return isComplete
      ? [...answer]
      : refuseAnswer("scheduler", answer, `return each of the ${queue.length} requests that it was given exactly once`);
  };

/** A library user's policies, whose every answer is checked. */
export const policiesOption = optional(
  undefined,
  "your own admission, retrieval or scheduler",
  (given, place): OwnPolicies => {
    if (!isPlainObject(given)) return refuseGiven(given, place, "an object of functions");
    refuseUnknownOptions(given, Object.keys(POLICY_KEYS), place.file);
    for (const [name, policy] of Object.entries(given))
      callbackOption("").read(policy, { file: `${place.file}.${name}` });
    const { admission, retrieval, scheduler }: OwnPolicies = given;
    return {
      admission: admission && checkedAdmission(admission),
      retrieval: retrieval && checkedRetrieval(retrieval),
      scheduler: scheduler && checkedScheduler(scheduler),
    };
  },
);

/** The scenario with these policies, which its configuration then lists as `own`. */
export function withPolicies(scenario: Scenario, own: OwnPolicies = {}): Scenario {
  const replaced = namesIn(POLICY_KEYS).flatMap((name) => (own[name] ? POLICY_KEYS[name] : []));
  return {
    ...scenario,
    varied: async (set) => withPolicies(await scenario.varied(set), own),
    settings: { ...scenario.settings, server: { ...scenario.settings.server, own } },
    parameters: scenario.parameters.map((one) =>
      replaced.includes(one.key) ? { key: one.key, text: "own", place: { file: "options.policies" } } : one,
    ),
  };
}
