import type { Command } from "../../../machines/client/script.ts";
import type { Nanos } from "../../../machines/core/units.ts";
import type { Findings } from "../../support/findings.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { LONGEST_RUN, readTime } from "../../support/quantity.ts";
import { unquote } from "../../support/quotes.ts";
import { readStatements } from "../../support/statements.ts";
import type { Line } from "../../support/text.ts";
import { nearest, quote } from "../../support/wording.ts";

/** A command whose footage is still only a name. */
export interface ScriptLine {
  readonly command: Command<string>;
  readonly place: Place;
}

const VERBS = [
  "CONN_REQ",
  "DISC_REQ",
  "MS_PLAY",
  "MS_REC",
  "MS_STOP",
  "MS_END",
  "MS_WAIT",
  "MS_FORWARD",
  "MS_REWIND",
] as const;

/** clientN.cmd: `COMMAND TIME [FILM or DISTANCE]` on each line. */
export function readScriptFile(file: string, from: Place, findings: Findings): ScriptLine[] {
  const lines = readStatements(file, from);
  if (lines.length === 0) findings.warn({ file }, "the script is empty, so this client does nothing", "add commands");
  const script: ScriptLine[] = [];
  let length: Nanos = 0;
  for (const [index, line] of lines.entries()) {
    if (index === 0 && lines.length > 1 && isTitle(line)) {
      findings.passOverTitle(line.place);
      continue;
    }
    const command = findings.attempt(() => readCommand(line));
    if (command === undefined) continue;
    length += command.hold;
    if (length > LONGEST_RUN) refuse(line.place, "the script lasts more than 100 days", "shorten its times");
    script.push({ command, place: line.place });
  }
  return script;
}

function readCommand({ text, place }: Line): Command<string> {
  const [word, time, rest] = splitFields(text);
  const verb = VERBS.find((verb) => verb === word.toUpperCase()) ?? refuseVerb(word, place);
  if (time === "") refuse(place, `${verb} has no time`, `write how many seconds it holds, as in ${verb} 10`);
  const hold = readSpan(time, place, `the time of ${verb}`);
  switch (verb) {
    case "MS_PLAY":
      return { verb, hold, film: readName(rest, verb, place) };
    case "MS_REC":
      return { verb, hold, footage: readName(rest, verb, place) };
    case "MS_FORWARD":
    case "MS_REWIND":
      return { verb, hold, distance: rest === "" ? hold : readSpan(rest, place, `the distance of ${verb}`) };
    default:
      if (rest !== "") refuse(place, `${verb} takes only a time`, `remove ${quote(rest)}, or put # before it`);
      return { verb, hold };
  }
}

/** Semicolons part the fields if one follows the command, as a spreadsheet writes them. Otherwise one starts a comment. */
function splitFields(text: string): [word: string, time: string, rest: string] {
  const fields = /^[^\s;]+\s*;/.test(text)
    ? /^([^;]*);([^;]*);?(.*)$/s.exec(text)
    : /^(\S*)\s*([^\s;#]*)(?:#.*)?\s*("[^"]*"(?=\s*(?:;|$))|[^;]*)/s.exec(text);
  const [, word = text, time = "", rest = ""] = fields ?? [];
  return [word.trim(), time.trim(), rest.trim()];
}

function readSpan(text: string, place: Place, what: string): Nanos {
  const span = readTime(text, place, what);
  if (span < 0) refuse(place, `${what} is negative`, "give 0 or more seconds");
  if (span > LONGEST_RUN) refuse(place, `${what} is more than 100 days`, "give it in seconds");
  return span;
}

function readName(text: string, verb: string, place: Place): string {
  return unquote(text) || refuse(place, `${verb} names no film`, `write ${verb} SECONDS NAME`);
}

function meantVerb(word: string): string | undefined {
  return nearest(word, VERBS) ?? VERBS.find((verb) => verb.split("_").includes(word.toUpperCase()));
}

function refuseVerb(word: string, place: Place): never {
  const meant = meantVerb(word);
  refuse(place, `${quote(word)} is not a command`, meant ? `did you mean ${meant}?` : `use ${VERBS.join(", ")}`);
}

/** A word with an underscore, one near a command, or one before a lone number is a typing error and not a title. */
function isTitle({ text }: Line): boolean {
  const [word, time] = splitFields(text);
  const hasTime = /^[\d.,]+$/.test(time) && !/^client$/i.test(word);
  return !word.includes("_") && !hasTime && meantVerb(word) === undefined;
}
