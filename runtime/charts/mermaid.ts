import type { AnyStateMachine } from "xstate";
import { activitiesOf, arrowsFrom, chartOf, contains, type State, statesOf } from "./chart.ts";

const indent = (lines: string[]) => lines.map((line) => `  ${line}`);

/** Mermaid takes these marks for syntax even in a label. */
const label = (lines: string[]) => lines.map((line) => line.replace(/[:;"<>{}]/g, " ")).join("<br/>");

const activityLines = (state: State) => activitiesOf(state).map((activity) => activity.join(" / "));

/** Mermaid puts a state where it is last named, so an arrow is written in the innermost state around both its ends. */
function arrowsIn(scope: State): string[] {
  return statesOf(scope).flatMap((source) =>
    [...arrowsFrom(source)].flatMap(([target, triggers]) => {
      const isAround = (state: State) => state !== target && contains(state, source) && contains(state, target);
      if (!isAround(scope) || scope.children.some(isAround)) return [];
      return `${source === scope ? `${scope.id}_any` : source.id} --> ${target.id}: ${label(triggers)}`;
    }),
  );
}

function declare(state: State): string[] {
  const heading = `state "${state.name}" as ${state.id}`;
  const activities = label(activityLines(state));
  if (state.children.length === 0) return [heading, ...(activities ? [`${state.id}: ${activities}`] : [])];
  const note = activities ? [`note right of ${state.id}: ${activities}`] : [];
  return [`${heading} {`, ...indent(insideOf(state)), "}", ...note];
}

function insideOf(state: State): string[] {
  const { children, initial, type, id } = state;
  const leadsInwards = [...arrowsFrom(state).keys()].some((target) => target !== state && contains(state, target));
  return [
    ...children.flatMap((child, index) => [...(type === "parallel" && index > 0 ? ["--"] : []), ...declare(child)]),
    ...(leadsInwards ? [`state "any state" as ${id}_any`] : []),
    ...(initial ? [`[*] --> ${initial.id}`] : []),
    ...arrowsIn(state),
    ...children.filter((child) => child.type === "final").map((child) => `${child.id} --> [*]`),
  ];
}

export const mermaidOf = (machine: AnyStateMachine): string =>
  `${["stateDiagram-v2", ...indent(declare(chartOf(machine)))].join("\n")}\n`;
