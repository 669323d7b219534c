import { instance } from "@viz-js/viz";
import { asImage } from "../../runtime/views/charts/svg.ts";
import { importsBetweenFolders, LAYERS, reachedFrom } from "./imports.ts";

/** The folders with their real imports. An import that a longer path already implies is left out. */
export async function layerPicture(): Promise<Record<string, string>> {
  const imports = importsBetweenFolders();
  const clusters = Object.entries(LAYERS).map(([root, names]) => {
    const nodes = names.map((name) => `"${root}/${name}" [label="${name}/"]`);
    const edges = names.flatMap((name) => {
      const direct = [...(imports.get(`${root}/${name}`) ?? [])].sort();
      const needed = direct.filter((one) => !direct.some((other) => reachedFrom(other, imports).has(one)));
      return needed.map((one) => `"${root}/${name}" -> "${one}"`);
    });
    return `subgraph cluster_${root} { label="${root}/"\n${[...nodes, ...edges].join("\n")} }`;
  });
  const dot = `digraph {
    graph [compound=true fontname=Helvetica style="rounded,filled" color="#52606d" fillcolor="#f5f7fa" ranksep=0.25 labeljust=l]
    node [fontname=Helvetica fontsize=12 shape=box style="rounded,filled" fillcolor=white color="#52606d" height=0.3]
    edge [color="#52606d" arrowsize=0.7]
    ${clusters.join("\n")}
    "runtime/support" -> "machines/core" [ltail=cluster_runtime lhead=cluster_machines constraint=false minlen=3]
  }`;
  const svg = (await instance()).renderString(dot, { format: "svg_inline" });
  return { "layers.svg": asImage(svg, "The layers of the code") };
}
