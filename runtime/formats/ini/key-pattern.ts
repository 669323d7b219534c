import { unquote } from "../../support/quotes.ts";
import { foldCase } from "../../support/wording.ts";

const SPECIAL = '.*?[]{}" ';
const FIRST_STAND_IN = 0xe000;

/** Swaps the characters that mean something in a key for private ones, so that any name is one plain segment. */
export const seal = (name: string): string =>
  name.replace(/[.*?[\]{}" ]/g, (special) => String.fromCharCode(FIRST_STAND_IN + SPECIAL.indexOf(special)));

export const unseal = (name: string): string =>
  name.replace(/[\ue000-\ue008]/g, (standIn) => SPECIAL.charAt(standIn.charCodeAt(0) - FIRST_STAND_IN));

/** A key with its quoted names sealed, and without stray spaces or the leading zeros of an index. */
export function plainKey(written: string): string {
  return written
    .replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => seal(unquote(quoted)))
    .replace(/\s+/g, " ")
    .replace(/ ?([.[\]]) ?/g, "$1")
    .replace(/\[0+(?=\d)/g, "[")
    .replaceAll(" ", seal(" "));
}

export const hasWildcard = (key: string): boolean => /[*?]|\.\./.test(key);

/** Given where in a name the pattern so far may end, where it may end after one more token. */
type Step = (name: string, start: number) => number[];

const TOKEN = /\*+|\?|\{\d*\.\.\d*\}|(?<=\[)\d*\.\.\d*(?=\])|./gs;

/** Tests case-folded names. It follows all readings at once, since a regular expression could backtrack for ever. */
export function keyMatcher(key: string, starCrossesDots: boolean): (name: string) => boolean {
  const steps = (foldCase(key).match(TOKEN) ?? []).map((token) => stepFor(token, starCrossesDots));
  return (name) => {
    let ends = [0];
    for (const step of steps) {
      ends = [...new Set(ends.flatMap((start) => step(name, start)))];
      if (ends.length === 0) return false;
    }
    return ends.includes(name.length);
  };
}

function stepFor(token: string, starCrossesDots: boolean): Step {
  if (token.startsWith("*")) return anyRun(starCrossesDots || token.length > 1);
  if (token.includes("..")) return numberWithin(token);
  const fits = (character: string) => (token === "?" ? starCrossesDots || character !== "." : character === token);
  return (name, start) => (start < name.length && fits(name.charAt(start)) ? [start + 1] : []);
}

const anyRun =
  (crossesDots: boolean): Step =>
  (name, start) => {
    const dot = crossesDots ? -1 : name.indexOf(".", start);
    return Array.from({ length: (dot < 0 ? name.length : dot) - start + 1 }, (_, length) => start + length);
  };

function numberWithin(range: string): Step {
  const [low, high] = range.replace(/[{}]/g, "").split("..");
  return (name, start) => {
    const digits = /^\d+/.exec(name.slice(start))?.[0];
    const within = Number(digits) >= Number(low || 0) && Number(digits) <= Number(high || Infinity);
    return digits !== undefined && within ? [start + digits.length] : [];
  };
}
