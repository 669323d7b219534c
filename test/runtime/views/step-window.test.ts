import { expect, test } from "vitest";
import { StepWindow } from "../../../runtime/views/live/step-window.ts";

test("the live window knows the states in which its steps found their actors", () => {
  const window = new StepWindow([["b", 0, "untouched"]]);
  const step = (to, streamId, state, childState) => window.add({ step: { to }, streamId, state, childState });
  for (let count = 0; count < 300; count++) step("a", 1, `parent ${count}`, `child ${count}`);
  step("b", 2, "serving", "new");
  const { steps, earlier } = window.contents();
  const last = 299 - (steps.length - 1);
  expect([...earlier.slice(0, 2), ...earlier.slice(-2)]).toEqual([
    ["a", 0, `parent ${last}`],
    ["a", 1, `child ${last}`],
    ["b", 0, "untouched"],
    ["b", 2, undefined],
  ]);
});
