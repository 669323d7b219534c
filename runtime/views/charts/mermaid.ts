import type { AnyStateMachine } from "xstate";
import { activitiesOf, arrowsFrom, chartOf, contains, type State, statesOf } from "./chart.ts";

const indent = (lines: string[]) => lines.map((line) => `  ${line}`);

/** Mermaid takes these marks for syntax even in a label. */
const label = (lines: string[]) => lines.map((line) => line.replace(/[:;"<>{}]/g, " ")).join("<br/>");

const activityLines = (state: State) => activitiesOf(state).map((activity) => activity.join(" / "));

const leadsInwards = (source: State, target: State) => source !== target && contains(source, target);

const arrowsOf = (source: State): string[] =>
  [...arrowsFrom(source)].map(
    ([target, triggers]) =>
      `${source.id}${leadsInwards(source, target) ? "_any" : ""} --> ${target.id}: ${label(triggers)}`,
  );

function declare(state: State): string[] {
  const heading = `state "${state.name}" as ${state.id}`;
  const activities = label(activityLines(state));
  if (state.children.length === 0) return [heading, ...(activities ? [`${state.id}: ${activities}`] : [])];
  const note = activities ? [`note right of ${state.id}: ${activities}`] : [];
  return [`${heading} {`, ...indent(insideOf(state)), "}", ...note];
}

function insideOf(state: State): string[] {
  const { children, initial, type, id } = state;
  const hasAny = [...arrowsFrom(state).keys()].some((target) => leadsInwards(state, target));
  return [
    ...children.flatMap((child, index) => [...(type === "parallel" && index > 0 ? ["--"] : []), ...declare(child)]),
    ...(hasAny ? [`state "any state" as ${id}_any`] : []),
    ...(initial ? [`[*] --> ${initial.id}`] : []),
    ...children.filter((child) => child.type === "final").map((child) => `${child.id} --> [*]`),
  ];
}

export function mermaidOf(machine: AnyStateMachine): string {
  const root = chartOf(machine);
  // Mermaid moves a state into the last box that names it, so the arrows stay outside all boxes.
  const lines = [...declare(root), ...statesOf(root).flatMap(arrowsOf)];
  return `${["stateDiagram-v2", ...indent(lines)].join("\n")}\n`;
}
