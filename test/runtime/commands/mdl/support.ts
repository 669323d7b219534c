import { join } from "node:path";
import { onTestFinished } from "vitest";
import { simulateModules } from "../../../../runtime/commands/mdl/simulate.ts";
import { MdlLogs } from "../../../../runtime/formats/mdl/log-files.ts";
import { readSystem } from "../../../../runtime/formats/mdl/read-system.ts";
import { readXml } from "../../../../runtime/formats/mdl/xml.ts";
import { OutFolder } from "../../../../runtime/support/out-folder.ts";
import { atOnce } from "../../../../runtime/support/steps.ts";
import { scratchFolder } from "../../support/scratch.ts";

export const moduleXml = (attributes: string, ...rules: string[]) =>
  `<?xml version="1.0"?>\n<Module ${attributes}>\n${rules.join("\n")}\n</Module>`;
export const on = (filter: string, actions: string) => `<OnMessage ${filter}>${actions}</OnMessage>`;
export const atBegin = (actions: string) => on('Message="$Begin"', actions);

export const directoryXml = (...addresses: [string, string, number][]) =>
  `<Directory>${addresses.map(([module, host, port]) => `<Address><Module>${module}</Module><Host>${host}</Host><Port>${port}</Port></Address>`).join("")}</Directory>`;

export function savedScripts(scripts: string[], directory?: string) {
  const folder = scratchFolder({
    ...Object.fromEntries(scripts.map((script, index) => [`m${index}.xml`, script])),
    "directory.xml": directory ?? "",
  });
  return {
    folder,
    files: scripts.map((_, index) => join(folder, `m${index}.xml`)),
    directory: directory && join(folder, "directory.xml"),
  };
}

export function mdl(scripts: string[], { directory, ...options } = {}) {
  const saved = savedScripts(scripts, directory);
  const [system, out] = [readSystem(saved.files, saved.directory), new OutFolder(saved.folder)];
  const logs = new MdlLogs(out, system.modules);
  onTestFinished(() => out.discard());
  const result = atOnce(simulateModules(system, { hopLimit: 1000, seed: 0, ...options }, logs));
  logs.finish();
  out.commit();
  return { ...result, folder: saved.folder, log: (name: string) => logIn(saved.folder, name) };
}

/** A log's messages with their attributes, each with its CurrentDelay and History. */
export function logIn(folder: string, name: string) {
  const file = join(folder, `${name}.log.xml`);
  return readXml(file, { file }, []).children.map(({ attributes, children: [current, ...history] }) => ({
    ...attributes,
    current: current.attributes,
    history: history.map((visit) => visit.attributes),
  }));
}
