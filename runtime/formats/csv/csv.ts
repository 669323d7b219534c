import type { OutFolder } from "../../support/out-folder.ts";

/** Null, undefined and numbers that are not finite are empty cells. */
export type CsvCell = string | number | boolean | null | undefined;

/** Spreadsheets run a cell that begins so, even in quotes or after spaces. An apostrophe keeps it text. */
const FORMULA = /^(?:\s*[=+\-@]|[\t\r])/;

function csvCell(cell: CsvCell): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const text = String(cell ?? "").replace(FORMULA, "'$&");
  // Semicolons and tabs too, as they are the separator in some locales.
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const csvLine = (cells: readonly CsvCell[]): string => `${cells.map(csvCell).join(",")}\n`;

/** Opens a table in the folder, and gives the way to write it. Ours are known by their first columns. */
export function csvTable(out: OutFolder, name: string, columns: readonly string[], fixedColumns = 3) {
  const file = out.open(name, new RegExp(`^${csvLine(columns.slice(0, fixedColumns)).trim()}`));
  return (rows: Iterable<readonly CsvCell[]>): void => {
    file.write(csvLine(columns));
    for (const row of rows) file.write(csvLine(row));
  };
}
