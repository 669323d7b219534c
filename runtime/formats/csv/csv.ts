import { WholeFile } from "../../support/write-file.ts";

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

/** A table that is written row by row, and appears whole on `finish`. */
export class CsvFile {
  private readonly file: WholeFile;

  constructor(file: string, columns: readonly string[]) {
    this.file = new WholeFile(file);
    this.write(columns);
  }

  write(row: readonly CsvCell[]): void {
    this.file.write(csvLine(row));
  }

  finish(): void {
    this.file.finish();
  }
}

export function writeCsv(file: string, columns: readonly string[], rows: Iterable<readonly CsvCell[]>): void {
  const table = new CsvFile(file, columns);
  for (const row of rows) table.write(row);
  table.finish();
}
