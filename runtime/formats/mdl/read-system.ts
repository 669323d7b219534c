import { addressOf, type ModuleAddress, type ModuleSpec } from "../../../machines/modules/script.ts";
import { Findings } from "../../support/findings.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { attributesOf, childrenOf, nameOf } from "./elements.ts";
import { readPort, readScript, type Script } from "./read-script.ts";
import { type Element, readXml } from "./xml.ts";

export interface PlacedModule extends ModuleSpec {
  readonly place: Place;
}

export interface MdlSystem {
  /** Those whose scripts were given. */
  readonly modules: readonly PlacedModule[];
  readonly directory: readonly ModuleAddress[];
  readonly notices: readonly string[];
}

const DEFAULT_PORT = 10_000;
const DEFAULT_HOST = "localhost";

export const moduleOn = ({ name, port = DEFAULT_PORT, threads, rules, place }: Script, host: string): PlacedModule => ({
  module: name ?? `${host}-${port}`,
  host,
  port,
  threads,
  rules,
  place,
});

export function refuseTwins(modules: readonly (ModuleAddress & { place: Place })[], findings: Findings): void {
  const seen = new Set<string>();
  for (const module of modules) {
    if (seen.has(addressOf(module)))
      findings.mistake(
        module.place,
        `there are two modules ${quote(module.module)} on ${module.host}`,
        "give each its own Name",
      );
    seen.add(addressOf(module));
  }
}

/** A script runs wherever the directory lists its name. Without a directory, the scripts are one, on one host. */
export function readSystem(files: readonly string[], directoryFile: string | undefined): MdlSystem {
  const findings = new Findings();
  const scripts = files.flatMap((file) => findings.attempt(() => readScript(file, { file }, findings)) ?? []);
  const listed =
    directoryFile === undefined ? undefined : findings.attempt(() => readDirectory(directoryFile, findings));
  const modules = scripts.flatMap((script) => {
    if (!listed) return moduleOn(script, DEFAULT_HOST);
    const homes = listed.filter(({ module, port }) =>
      script.name === undefined ? port === (script.port ?? DEFAULT_PORT) : module === script.name,
    );
    if (homes.length === 0)
      findings.mistake(script.place, `${directoryFile} does not list this module`, "add an <Address> for it");
    return homes.map(({ module, host, port }) => ({ ...moduleOn(script, host), module, port }));
  });
  refuseTwins(modules, findings);
  findings.refuseIfMistaken();
  return {
    modules,
    directory: (listed ?? modules).map(({ module, host, port }) => ({ module, host, port })),
    notices: findings.notices,
  };
}

function readDirectory(file: string, findings: Findings): ModuleAddress[] {
  const root = readXml(file, { file: "--directory" }, findings.notices);
  nameOf(root, ["Directory"], "a directory's top level");
  attributesOf(root, []);
  const addresses = childrenOf(root).flatMap((element) => findings.attempt(() => readAddress(element)) ?? []);
  refuseTwins(addresses, findings);
  return addresses;
}

function readAddress(element: Element): ModuleAddress & { place: Place } {
  nameOf(element, ["Address"], "<Directory>");
  attributesOf(element, []);
  const parts = childrenOf(element).map((part) => ({
    name: nameOf(part, ["Module", "Host", "Port"], "<Address>"),
    text: part.text.trim(),
  }));
  const part = (wanted: string) => {
    const [found, twin] = parts.filter(({ name, text }) => name === wanted && text !== "");
    return found && !twin
      ? found.text
      : refuse(element.place, `this <Address> needs exactly one <${wanted}>`, "give it one");
  };
  return {
    module: part("Module"),
    host: part("Host").toLowerCase(),
    port: readPort(part("Port"), element),
    place: element.place,
  };
}
