import { createHash } from "node:crypto";
import { type Nanos, SECOND } from "../../../machines/core/units.ts";
import type { TextFile } from "../../support/write-file.ts";
import { GENERAL } from "../ini/lines.ts";

/** What is needed to repeat a run, which every stored result carries. */
export interface RunInfo {
  readonly version: string;
  readonly scenario: string;
  /** The ini file's section. */
  readonly config: string;
  readonly seed: number;
  readonly repetition: number;
  readonly variables: Readonly<Record<string, string | number>>;
  /** Every parameter, defaults included. */
  readonly configuration: Readonly<Record<string, string>>;
}

export interface Scalar {
  readonly module: string;
  readonly name: string;
  readonly value: number;
  readonly unit?: string;
}

/** OMNeT++ reads a vector far more quickly if its rows come in long groups. */
const MOST_HELD_ROWS = 500_000;
const HEAD = "version 3\n";
export const OMNET_BEGINNING = /^version 3\nrun studiosim-/;
const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function token(value: string | number): string {
  const text = String(value);
  if (/^[^\s"\\\p{Cc}]+$/u.test(text)) return text;
  const hex = (character: string) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${text.replace(/["\\\p{Cc}]/gu, (character) => ESCAPES[character] ?? hex(character))}"`;
}

const line = (...tokens: (string | number)[]) => `${tokens.map(token).join(" ")}\n`;

const unitLine = (unit: string | undefined) => (unit ? `attr unit ${unit}\n` : "");

/** Exact, and never with an exponent, which OMNeT++ misreads in a time. */
const plainSeconds = (time: Nanos) =>
  `${Math.floor(time / SECOND)}.${String(time % SECOND).padStart(9, "0")}`.replace(/\.?0+$/, "");

/** The .sca and .vec of one run share its id, by which OMNeT++'s tools join them. */
function runHeader(info: RunInfo): string {
  const { version, scenario, config, seed, repetition, variables, configuration } = info;
  const iterationvars = Object.entries(variables)
    .map(([name, value]) => `$${name}=${value}`)
    .join(", ");
  const attributes = {
    configname: config,
    experiment: config === GENERAL ? scenario : `${scenario}-${config}`,
    measurement: iterationvars,
    replication: `#${repetition}`,
    iterationvars,
    repetition,
    seedset: seed,
    network: "Studio",
    version,
  };
  const lines = (kind: string, values: object) =>
    Object.entries(values)
      .map(([name, value]) => line(kind, name, value))
      .join("");
  const id = createHash("sha256").update(JSON.stringify(info)).digest("hex").slice(0, 12);
  return `run studiosim-${id}\n${lines("attr", attributes)}${lines("itervar", variables)}${lines("config", configuration)}\n`;
}

/** Writes OMNeT++'s scalar file, for any number of runs. */
export function writeScalars(file: TextFile, runs: readonly { info: RunInfo; scalars: readonly Scalar[] }[]): void {
  file.write(HEAD);
  for (const { info, scalars } of runs) {
    file.write(runHeader(info));
    for (const { module, name, value, unit } of scalars)
      file.write(line("scalar", module, name, value) + unitLine(unit));
  }
}

/** OMNeT++'s vector file, which holds the time series of one run. */
export class VectorFile {
  private readonly file: TextFile;
  private readonly heldRows: string[][] = [];
  private held = 0;

  constructor(file: TextFile, info: RunInfo) {
    this.file = file;
    file.write(HEAD + runHeader(info));
  }

  /** Gives the way to add the series' points, in order of time. */
  declare(module: string, name: string, unit: string | undefined): (event: number, at: Nanos, value: number) => void {
    const rows: string[] = [];
    const id = this.heldRows.push(rows) - 1;
    this.file.write(line("vector", id, module, name, "ETV") + unitLine(unit));
    return (event, at, value) => {
      rows.push([id, event, plainSeconds(at), `${value}\n`].join("\t"));
      if (++this.held >= MOST_HELD_ROWS) this.flush();
    };
  }

  /** Writes the rows so far, vector by vector. */
  flush(): void {
    for (const rows of this.heldRows) this.file.write(rows.splice(0).join(""));
    this.held = 0;
  }
}
