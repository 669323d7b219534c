import type { Table } from "../report/data.ts";
export type Cell = string | number;

const isFigure = (cell: string) => /^([-+<>]? ?\d|-$|$)/.test(cell);

/** Users' names must not move the cursor or change the colours of a terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "\uFFFD");

/** Lines of aligned columns. A column of figures is aligned to the right. */
export function textTable(rows: readonly (readonly Cell[])[], indent = ""): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(String(cell))));
  const columns = (cells[0] ?? []).map((_, column) => {
    const texts = cells.map((row) => row[column] ?? "");
    const width = texts.reduce((widest, text) => Math.max(widest, text.length), 0);
    return { width, right: texts.slice(1).every(isFigure) };
  });
  const pad = (text: string, column: number) => {
    const { width = 0, right = false } = columns[column] ?? {};
    return right ? text.padStart(width) : text.padEnd(width);
  };
  return cells.map((row) => (indent + row.map(pad).join("  ")).trimEnd());
}

/** Lines of a label and a sentence. */
export function labelled(rows: readonly (readonly [label: string, text: string])[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, text]) => `${label.padEnd(width)}  ${printable(text)}`);
}

/** A report's table, without its title. */
export const linesOf = ({ head, rows }: Table): string[] =>
  head ? textTable([head, ...rows]) : labelled(rows.map(([label = "", text = ""]) => [label, text]));
