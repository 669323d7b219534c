import { catalogue } from "../charts/catalogue.ts";
import { chartOf, statesOf } from "../charts/chart.ts";
import { mermaidOf } from "../charts/mermaid.ts";
import { statelySourceOf } from "../charts/stately.ts";
import { svgOf } from "../charts/svg.ts";
import { OutFolder } from "../results/out-folder.ts";
import { textTable } from "../results/text-table.ts";
import { answer, remark } from "./output.ts";

const FORMATS = [
  { extension: "svg", beginning: /^<svg [^>]*>\s*<g class="graph"/, render: svgOf },
  { extension: "mmd", beginning: /^stateDiagram-v2\s+state "\w+" as s\d+/, render: mermaidOf },
  { extension: "ts", beginning: /^\/\/ Written by studiosim/, render: statelySourceOf },
];

async function writeCharts(folder: OutFolder): Promise<void> {
  const files = catalogue.flatMap(([name, machine]) =>
    FORMATS.map(({ extension, beginning, render }) => ({
      write: folder.text(`${name}.${extension}`, beginning),
      render: () => render(machine),
    })),
  );
  for (const { write, render } of files) write(await render());
  remark(`wrote ${catalogue.length} machines to ${folder.path}, each as .svg, .mmd and .ts`);
}

export async function machinesCommand({ out, json }: { readonly out?: string; readonly json?: boolean }) {
  if (out !== undefined) await writeCharts(new OutFolder(out));
  const machines = catalogue.map(([name, machine]) => {
    const states = statesOf(chartOf(machine));
    const transitions = states.flatMap((state) => state.transitions).length;
    return { name, states: states.slice(1).map(({ path }) => path), transitions };
  });
  const rows = machines.map(({ name, states, transitions }) => [name, states.length, transitions]);
  answer({ format: 1, machines }, json, () => textTable([["machine", "states", "transitions"], ...rows]));
}
