import { addressOf, labelOf, type ModuleSpec, records } from "../../../machines/modules/script.ts";
import { type Visit, visitsIn } from "../../../machines/protocol/modules.ts";
import type { Observation } from "../../../machines/protocol/observation.ts";
import type { ObservationOf } from "../../../machines/protocol/statistic.ts";
import { safeFileName } from "../../support/file-name.ts";
import type { OutFolder } from "../../support/out-folder.ts";
import { MODULE_LOG } from "../../support/result-kinds.ts";
import type { TextFile } from "../../support/write-file.ts";

const HEAD = '<?xml version="1.0" encoding="utf-8"?>\n<Log>\n';

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\r": "&#13;",
  "\t": "&#9;",
};

/** XML has no way to write the other control characters. */
const escaped = (text: string) =>
  text.replace(/[&<>"\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (character) => ESCAPES[character] ?? "\uFFFD");

const attributes = (values: Record<string, string | number>) =>
  Object.entries(values)
    .map(([name, value]) => `${name}="${escaped(String(value))}"`)
    .join(" ");

const millis = (time: number) => Math.round(time / 1000) / 1000;

const visitElement = (tag: string, { message, module, host, service, cpu, wait }: Visit) =>
  `  <${tag} ${attributes({ Message: message, Module: module, Host: host, ServiceTime: millis(service), CPU: millis(cpu), Wait: millis(wait) })} />\n`;

/** A recorded message, as it stands in a log. */
export function logEntryOf({ letter, visit }: ObservationOf<"mdlRecorded">): string {
  const { name, sessionId, messageId, hop, fromModule, fromHost, history } = letter;
  const limit: Record<string, number> = hop < Infinity ? { Hop: hop } : {};
  const head = attributes({
    Name: name,
    SessionId: sessionId,
    MessageId: messageId,
    ...limit,
    Module: fromModule,
    Host: fromHost,
  });
  const visits = [
    visitElement("CurrentDelay", visit),
    ...visitsIn(history).map((earlier) => visitElement("History", earlier)),
  ];
  return ` <Message ${head}>\n${visits.join("")} </Message>\n`;
}

export const PARTIAL_LOG = /<!-- partial/;

/** Writes NAME.log.xml into the folder for each module that records. */
export class MdlLogs {
  private readonly files = new Map<string, TextFile>();

  constructor(
    out: OutFolder,
    modules: readonly ModuleSpec[],
    directory: readonly Pick<ModuleSpec, "module">[] = modules,
  ) {
    for (const spec of modules.filter(records)) {
      const file = out.open(`${safeFileName(labelOf(spec, directory))}.log.xml`, MODULE_LOG.beginning);
      file.write(HEAD);
      this.files.set(addressOf(spec), file);
    }
  }

  note(source: string, observation: Observation): void {
    if (observation.kind === "mdlRecorded") this.add(source, logEntryOf(observation));
  }

  add(module: string, entry: string): void {
    this.files.get(module)?.write(entry);
  }

  finish(isPartial = false): void {
    for (const file of this.files.values())
      file.write(`${isPartial ? " <!-- partial: a module died during this run -->\n" : ""}</Log>\n`);
  }
}
