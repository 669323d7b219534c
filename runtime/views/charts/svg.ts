import type { Viz } from "@viz-js/viz";
import type { AnyStateMachine } from "xstate";
import { chartOf, statesOf } from "./chart.ts";
import { dotOf, escapeXml } from "./dot.ts";

let graphviz: Promise<Viz> | undefined;

/** Without its namespace, an SVG file cannot be shown as an image. */
export const asImage = (svg: string, label: string): string =>
  svg.replace(
    /<svg[^>]*/,
    (tag) => `${tag} xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${escapeXml(label)}"`,
  );

/** A standalone statechart. Each state's group has its path in `data-state`; nothing has an id, so charts can share a page. */
export async function svgOf(machine: AnyStateMachine): Promise<string> {
  // Graphviz is a megabyte of WebAssembly, which most commands never need.
  graphviz ??= import("@viz-js/viz").then(({ instance }) => instance());
  const root = chartOf(machine);
  const states = new Map(statesOf(root).map((state) => [state.id, state]));
  const drawn = (await graphviz).renderString(dotOf(root), { format: "svg_inline" });
  return asImage(drawn, `The statechart of ${root.name}`)
    .replace(/font-family="[^"]*"/g, 'font-family="Helvetica,Arial,sans-serif"')
    .replace(/<!--.*?-->\n?|<title>.*?<\/title>\n?/gs, "")
    .replace(/<g id="([^"]*)"([^>]*)>/g, (_, id: string, rest: string) => {
      const state = states.get(id);
      if (!state) return `<g${rest}>`;
      const tooltip = state.description ? `<title>${escapeXml(state.description)}</title>` : "";
      return `<g data-state="${escapeXml(state.path)}"${rest}>${tooltip}`;
    });
}
