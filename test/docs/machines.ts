import { catalogue } from "../../runtime/views/charts/catalogue.ts";
import { svgOf } from "../../runtime/views/charts/svg.ts";

const INTRODUCTION = `# Machines

The statechart of every machine in the model. \`npm run docs\` generates this page from the machines.
[Watching the machines](inspecting.md#reading-a-chart) explains the notation, and how to export the charts or watch them run.`;

export async function machinePages(): Promise<Record<string, string>> {
  const contents = catalogue.map(([name]) => `[${name}](#${name.toLowerCase()})`).join(" ·\n");
  const sections = catalogue.map(([name]) => `## ${name}\n\n![The statechart of ${name}](machines/${name}.svg)`);
  const pages: Record<string, string> = { "machines.md": `${[INTRODUCTION, contents, ...sections].join("\n\n")}\n` };
  for (const [name, machine] of catalogue) pages[`machines/${name}.svg`] = await svgOf(machine);
  return pages;
}
