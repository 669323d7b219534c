import type { AnyStateMachine } from "xstate";
import * as all from "../../../machines/all.ts";

/** Every machine of the model with its name, in alphabetical order. */
export const catalogue: readonly (readonly [name: string, machine: AnyStateMachine])[] = Object.entries(all).sort(
  ([one], [other]) => (one < other ? -1 : 1),
);
