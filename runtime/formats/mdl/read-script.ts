import type { Nanos } from "../../../machines/core/units.ts";
import { type Action, ALL, BEGIN, type Destination, END, type Rule, SELF } from "../../../machines/modules/script.ts";
import type { Findings } from "../../support/findings.ts";
import { readNumber } from "../../support/number.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { LONGEST_RUN, readSize } from "../../support/quantity.ts";
import { quote } from "../../support/wording.ts";

import { attributesOf, childrenOf, nameOf, nameOrConstant, wholeNumber } from "./elements.ts";
import { type Element, readXml } from "./xml.ts";

export interface Script {
  readonly name: string | undefined;
  readonly port: number | undefined;
  readonly threads: number;
  readonly rules: readonly Rule[];
  readonly place: Place;
}

const ANY = "$Any";
const SIZED = { Read: "read", Write: "write", Hold: "hold" } as const;

export const readPort = (text: string, element: Element) => wholeNumber(text, element, "Port", 65_535);

export function readScript(file: string, from: Place, findings: Findings): Script {
  const root = readXml(file, from, findings.notices);
  nameOf(root, ["MDLScript", "Module"], "a script's top level");
  const [only, ...others] = childrenOf(root);
  const module = only && others.length === 0 && /^module$/i.test(only.name) ? only : root;
  const { Name, Port, Threads } = {
    ...attributesOf(root, ["Name", "Port", "Threads"]),
    ...attributesOf(module, ["Name", "Port", "Threads"]),
  };
  return {
    name: Name === undefined ? undefined : nameOrConstant(Name, [], module, "Name"),
    port: Port === undefined ? undefined : readPort(Port, module),
    threads: Threads === undefined ? Infinity : wholeNumber(Threads, module, "Threads", 1e6),
    rules: childrenOf(module).flatMap((element) => findings.attempt(() => readRule(element, findings)) ?? []),
    place: module.place,
  };
}

const lowerCaseHost = (host: string | undefined) => (host?.startsWith("$") ? host : host?.toLowerCase());

function readRule(element: Element, findings: Findings): Rule {
  nameOf(element, ["OnMessage"], "a module");
  const given = attributesOf(element, ["Message", "FromModule", "FromHost", "Module", "Host"]);
  const filter = (what: string, constants: readonly string[], text: string | undefined, twin?: string) => {
    if (text !== undefined && twin !== undefined)
      refuse(element.place, `${what} is given under both its names`, "keep one");
    const name = nameOrConstant(text ?? twin ?? ANY, [ANY, ...constants], element, what);
    return name === ANY ? undefined : name;
  };
  return {
    message: filter("Message", [BEGIN, END], given.Message),
    fromModule: filter("FromModule", [SELF], given.FromModule, given.Module),
    fromHost: lowerCaseHost(filter("FromHost", [SELF], given.FromHost, given.Host)),
    actions: childrenOf(element).flatMap((action) => findings.attempt(() => readAction(action)) ?? []),
  };
}

function readAction(element: Element): Action {
  const kind = nameOf(element, ["Delay", "Forward", "Create", "Record", "Read", "Write", "Hold"], "<OnMessage>");
  for (const child of childrenOf(element)) nameOf(child, [], `<${kind}>`);
  if (kind === "Delay") return readDelay(element);
  if (kind === "Read" || kind === "Write" || kind === "Hold") return { kind: SIZED[kind], bits: readBits(element) };
  if (kind === "Create") return readCreate(element);
  if (kind === "Forward")
    return { kind: "forward", ...destinationOf(attributesOf(element, ["Module", "Host"]), element) };
  attributesOf(element, []);
  return { kind: "record" };
}

function readBits(element: Element): number {
  const { Size = refuse(element.place, `<${element.name}> has no size`, 'add Size="…", such as 64KiB') } = attributesOf(
    element,
    ["Size"],
  );
  const bits = readSize(Size, element.place, "Size");
  return bits >= 8 && bits <= 8e12 ? bits : refuse(element.place, `Size is ${Size}`, "give from 1B to 1TB");
}

function readDelay(element: Element): Action {
  const { CPU, Wait, PDF = "$None" } = attributesOf(element, ["CPU", "Wait", "PDF"]);
  const time = (what: string, text = "0"): Nanos => {
    const nanos = Math.round(readNumber(text, element.place, `${what}, in milliseconds,`) * 1e6);
    return nanos >= 0 && nanos <= LONGEST_RUN
      ? nanos
      : refuse(element.place, `${what} is ${text}`, "give milliseconds, from 0 to 100 days");
  };
  const shapes = { $None: "none", $Exp: "exp", $Gamma: "gamma" } as const;
  const shape = nameOrConstant(PDF.startsWith("$") ? PDF : `$${PDF}`, Object.keys(shapes), element, "PDF");
  return {
    kind: "delay",
    cpu: time("CPU", CPU),
    wait: time("Wait", Wait),
    shape: shapes[shape as keyof typeof shapes],
  };
}

function readCreate(element: Element): Action {
  const given = attributesOf(element, ["Message", "Module", "Host", "NewSession", "CopyHistory", "Hop"]);
  const flag = (what: string, text = "false") =>
    /^(true|false|1|0)$/i.test(text)
      ? /^(true|1)$/i.test(text)
      : refuse(element.place, `${what} is ${quote(text)}`, "write true or false");
  return {
    kind: "create",
    message: nameOrConstant(
      given.Message ?? refuse(element.place, "<Create> names no message", 'add Message="…"'),
      [BEGIN, END],
      element,
      "Message",
    ),
    newSession: flag("NewSession", given.NewSession),
    copyHistory: flag("CopyHistory", given.CopyHistory),
    hop: given.Hop === undefined ? undefined : wholeNumber(given.Hop, element, "Hop", Number.MAX_SAFE_INTEGER),
    ...destinationOf(given, element),
  };
}

function destinationOf({ Module, Host }: { Module?: string; Host?: string }, element: Element): Destination {
  const target = (what: string, text = SELF) => {
    const name = nameOrConstant(text, [SELF, ALL], element, `a destination's ${what}`);
    return name === SELF ? undefined : name;
  };
  return { module: target("Module", Module), host: lowerCaseHost(target("Host", Host)) };
}
