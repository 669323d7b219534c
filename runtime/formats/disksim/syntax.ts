import { dirname } from "node:path";
import { locate, shortPath } from "../../support/paths.ts";
import { type Place, refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { Block, type List, type Value } from "./block.ts";
import { isMark, type Token, Tokens } from "./tokens.ts";

const MAX_DEPTH = 16;
const SOURCE = /^source (.+)$/i;

/** A file that a DiskSim file names, which lies beside it. */
export const fileNamedBy = (name: string, { file }: Place): string =>
  shortPath(locate(dirname(file), name.replace(/^"(.*)"$/, "$1")));

/** The blocks at the top of a file and of those that it sources. */
export function readBlocks(file: string, from: Place, depth = 0): Block[] {
  checkDepth(depth, from);
  const tokens = new Tokens(file, from);
  const blocks: Block[] = [];
  while (!tokens.isAtEnd) {
    const words = tokens.takeWords("a block");
    const sourced = sourcedBy(words, depth);
    if (sourced) blocks.push(...sourced);
    else if (tokens.accept("{")) blocks.push(readBlock(words, tokens, depth));
    else if (/^(instantiate|topology)\b/i.test(words.text)) passOverWiring(words, tokens, depth);
    else
      refuse(
        words.place,
        `${quote(words.text)} does not begin a block`,
        "write TYPE NAME {, or begin a comment with #",
      );
  }
  return blocks;
}

/** `instantiate [ NAMES ] as TYPE` and `topology TYPE NAME [ ... ]` wire up DiskSim's own simulation. */
function passOverWiring({ text }: Token, tokens: Tokens, depth: number): void {
  readValue(tokens, depth);
  if (/^instantiate/i.test(text)) tokens.takeWords("as TYPE");
}

function sourcedBy({ text, place }: Token, depth: number): Block[] | undefined {
  const name = SOURCE.exec(text)?.[1];
  return name === undefined ? undefined : readBlocks(fileNamedBy(name, place), place, depth + 1);
}

function readBlock(head: Token, tokens: Tokens, depth: number): Block {
  const block = new Block(head);
  while (!tokens.accept("}")) {
    const name = tokens.takeWords("a setting or }");
    if (!tokens.accept("=")) {
      refuse(name.place, `${quote(name.text)} has no = after it`, "write NAME = VALUE, with a point in decimals");
    }
    block.set(name, readValue(tokens, depth + 1));
    tokens.accept(",");
  }
  return block;
}

function readList({ place }: Token, tokens: Tokens, depth: number): List {
  const items: Value[] = [];
  while (!tokens.accept("]")) {
    items.push(readValue(tokens, depth + 1));
    tokens.accept(",");
  }
  return { items, place };
}

function readValue(tokens: Tokens, depth: number): Value {
  const token = tokens.take("a value");
  const { text, place } = token;
  checkDepth(depth, place);
  if (text === "[") return readList(token, tokens, depth);
  if (isMark(token))
    refuse(place, `${quote(text)} stands where a value should be`, "give one, and close each [ with ]");
  if (tokens.accept("{")) return readBlock(token, tokens, depth);
  const [block, ...others] = sourcedBy(token, depth) ?? [token];
  if (block === undefined || others.length > 0) {
    refuse(place, `${quote(text)} gives ${block ? "several blocks" : "no block"}`, "name a file with exactly one");
  }
  return block;
}

function checkDepth(depth: number, place: Place): void {
  if (depth > MAX_DEPTH) {
    refuse(
      place,
      `blocks, lists and files are nested more than ${MAX_DEPTH} deep`,
      "check that no file sources itself",
    );
  }
}
