import { createHash } from "node:crypto";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { type Nanos, SECOND } from "../../../machines/core/units.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { RunInfo } from "../../simulation/run-info.ts";
import { type Scalar, unitOf } from "../../simulation/scalars.ts";
import { isChosen, sampleOf, type VectorChoice } from "../../simulation/series.ts";
import { refuseIfForeign, WholeFile } from "../../support/write-file.ts";

export { type RunInfo, runInfoOf } from "../../simulation/run-info.ts";

const HEAD = "version 3\n";
const OURS = /^version 3\nrun studiosim-/;
const ESCAPES: Record<string, string> = { '"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function token(value: string | number): string {
  const text = String(value);
  if (/^[^\s"\\\p{Cc}]+$/u.test(text)) return text;
  const hex = (character: string) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return `"${text.replace(/["\\\p{Cc}]/gu, (character) => ESCAPES[character] ?? hex(character))}"`;
}

const line = (...tokens: (string | number)[]) => `${tokens.map(token).join(" ")}\n`;

const unitLine = (name: string) => (unitOf(name) ? `attr unit ${unitOf(name)}\n` : "");

/** Exact, and never with an exponent, which OMNeT++ misreads in a time. */
const plainSeconds = (time: Nanos) =>
  `${Math.floor(time / SECOND)}.${String(time % SECOND).padStart(9, "0")}`.replace(/\.?0+$/, "");

/** The .sca and .vec of one run share its id, by which OMNeT++'s tools join them. */
function runHeader(info: RunInfo): string {
  const { version, scenario, seed, repetition, variables, configuration } = info;
  const iterationvars = Object.entries(variables)
    .map(([name, value]) => `$${name}=${value}`)
    .join(", ");
  const attributes = {
    configname: "General",
    experiment: scenario,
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

function begin(path: string): WholeFile {
  refuseIfForeign(path, OURS);
  const file = new WholeFile(path);
  file.write(HEAD);
  return file;
}

/** OMNeT++'s scalar file, for any number of runs. */
export class ScalarFile {
  private readonly file: WholeFile;

  constructor(path: string) {
    this.file = begin(path);
  }

  addRun(info: RunInfo, scalars: readonly Scalar[]): void {
    this.file.write(runHeader(info));
    for (const { module, name, value } of scalars)
      this.file.write(line("scalar", module, name, value) + unitLine(name));
  }

  finish(): void {
    this.file.finish();
  }
}

/** Streams the chosen time series to OMNeT++'s vector file, until the kernel closes. */
export function recordVectors(kernel: Kernel, path: string, info: RunInfo, choice: VectorChoice): void {
  const file = begin(path);
  const ids = new Map<string, Map<string, number | null>>();
  let vectors = 0;

  function declare(module: string, name: string): number | null {
    if (!isChosen(choice, module)) return null;
    file.write(line("vector", vectors, module, name, "ETV") + unitLine(name));
    return vectors++;
  }

  file.write(runHeader(info));
  kernel.watch(kernel.observations, {
    next(observed) {
      const sample = sampleOf(observed);
      if (!sample) return;
      const [module, name, value] = sample;
      const id = remembered(
        remembered(ids, module, () => new Map()),
        name,
        () => declare(module, name),
      );
      if (id !== null) file.write(`${id}\t${kernel.messages}\t${plainSeconds(observed.at)}\t${value}\n`);
    },
    complete: () => file.finish(),
  });
}
