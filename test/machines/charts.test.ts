import { expect, test } from "vitest";
import { catalogue } from "../../runtime/views/charts/catalogue.ts";
import { chartOf, statesOf } from "../../runtime/views/charts/chart.ts";

test.each(catalogue)("no two states of %s handle every message alike", (_, machine) => {
  for (const { children } of statesOf(chartOf(machine))) {
    const behaviours = children
      .filter(({ type }) => type === "atomic")
      .map(({ entry, exit, transitions }) =>
        JSON.stringify([
          entry,
          exit,
          transitions.map(({ targets, ...rest }) => [rest, targets.map(({ path }) => path)]),
        ]),
      );
    expect(behaviours).toEqual([...new Set(behaviours)]);
  }
});
