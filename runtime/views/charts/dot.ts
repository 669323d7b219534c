import { activitiesOf, arrowsFrom, contains, type State } from "./chart.ts";

const INK = "#1f2933";
const LINE = "#52606d";
// Graphviz knows the widths of Helvetica, but measures a list of fonts as Times.
const FONT = `fontname="Helvetica" fontcolor="${INK}"`;
const LINE_LENGTH = 46;

export const escapeXml = (text: string): string => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const isCluster = (state: State) => state.children.length > 0;

/** Graphviz joins only nodes, so an arrow to or from a cluster is tied to one inside it and cut at the border. */
function anchorOf(state: State): string {
  if (state.initial) return `${state.id}_start`;
  return state.children[0] ? anchorOf(state.children[0]) : state.id;
}

function lastNodeOf(state: State): string {
  const last = state.children.at(-1);
  return last ? lastNodeOf(last) : state.id;
}

function wrap(text: string): string[] {
  const lines = [""];
  for (const word of text.split(/(?<=[,/]) /)) {
    const line = lines.pop();
    if (!line) lines.push(word);
    else if (line.length + word.length < LINE_LENGTH) lines.push(`${line} ${word}`);
    else lines.push(line, `    ${word}`);
  }
  return lines;
}

function labelOf(state: State, size = 13): string {
  const name = escapeXml(state.name) + (state.type === "parallel" ? " (parallel)" : "");
  const lines = activitiesOf(state)
    .flatMap(([occasion, actions]) => wrap(`${occasion} / ${actions}`))
    .map((line) => `${escapeXml(line)}<br align="left"/>`);
  const rows = [`<td><font point-size="${size}"><b>${name}</b></font></td>`];
  if (lines.length > 0) rows.push(`<td align="left"><font point-size="9">${lines.join("")}</font></td>`);
  return `<<table border="0" cellspacing="0" cellpadding="2"><tr>${rows.join("</tr><tr>")}</tr></table>>`;
}

function insideOf(state: State): string[] {
  const lines = state.children.flatMap((child) => shapeOf(child, state.type === "parallel"));
  if (state.initial) {
    const head = isCluster(state.initial) ? `lhead=cluster_${state.initial.id}` : "";
    lines.unshift(`${state.id}_start [shape=point width=0.14 fillcolor="${INK}"]`);
    lines.push(`${state.id}_start -> ${anchorOf(state.initial)} [weight=10 ${head}]`);
  }
  if ([...arrowsFrom(state).keys()].some((target) => contains(state, target)))
    lines.push(`${state.id}_any [label="any state" fontsize=10 style="rounded,dashed" height=0.3]`);
  return lines;
}

function shapeOf(state: State, isRegion: boolean): string[] {
  const common = `id=${state.id} label=${labelOf(state)}`;
  if (!isCluster(state)) return [`${state.id} [${common} peripheries=${state.type === "final" ? 2 : 1}]`];
  const style = `style="rounded,filled${isRegion ? ",dashed" : ""}" color="${LINE}" fillcolor="#f5f7fa" margin=12`;
  return [`subgraph cluster_${state.id} {`, `graph [${common} ${style}]`, ...insideOf(state), "}"];
}

function edgesOf(source: State): string[] {
  const own = [...arrowsFrom(source)].map(([target, triggers]) => {
    const attributes = [`label=<${triggers.map((text) => ` ${escapeXml(text)} <br align="left"/>`).join("")}>`];
    let tail = lastNodeOf(source);
    if (isCluster(source) && contains(source, target)) tail = `${source.id}_any`;
    else if (isCluster(source)) attributes.push(`ltail=cluster_${source.id}`);
    if (isCluster(target) && !contains(target, source)) attributes.push(`lhead=cluster_${target.id} minlen=2`);
    return `${tail} -> ${anchorOf(target)} [${attributes.join(" ")}]`;
  });
  return [...own, ...source.children.flatMap(edgesOf)];
}

/** A chart in Graphviz's language. Each state's shape has the state's id. */
export const dotOf = (root: State): string =>
  [
    "digraph {",
    `graph [${FONT} compound=true newrank=true nodesep=0.3 ranksep=0.3 pad=0.15 labelloc=t labeljust=l]`,
    `graph [label=${labelOf(root, 16)}]`,
    `node [${FONT} shape=box style="rounded,filled" color="${LINE}" fillcolor=white margin="0.12,0.04" height=0.4]`,
    `edge [${FONT} fontsize=9 color="${LINE}" arrowsize=0.7]`,
    ...insideOf(root),
    ...edgesOf(root),
    "}",
  ].join("\n");
