import type { Place } from "../../../support/problem.ts";
import type { Head } from "../../table/head.ts";
import type { Reading } from "../frames.ts";
import type { Source } from "../source.ts";

/** Takes a trace's lines in order, from the first, trimmed and without the blank ones. */
export interface LineReader {
  read(text: string, place: Place): void;
  finish(): Omit<Reading, "layout">;
}

export interface Layout {
  readonly name: string;
  /** Undefined if a file that begins so is in another layout. */
  open(head: Head, source: Source): LineReader | undefined;
}
