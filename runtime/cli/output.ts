import { printable } from "../views/terminal/text-table.ts";

export const print = (lines: readonly string[]): void => void process.stdout.write(`${lines.join("\n")}\n`);

/** Warnings and notices go to stderr, so that stdout holds only the answer. */
export const remark = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

/** Prints a command's answer: the document itself with --json, otherwise its summary. */
export function answer<Document>(
  document: Document,
  json: boolean | undefined,
  summarise: (document: Document) => string[],
) {
  print(json ? [JSON.stringify(document, null, 2)] : summarise(document));
}
