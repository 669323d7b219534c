import type { Place } from "../support/problem.ts";
import type { Progress } from "../support/steps.ts";
import type { GivenFor, Option, OptionGroup, OptionValues } from "./options.ts";

/** The headings of `--help`, in order. */
export const COMMAND_GROUPS = ["Answer a question", "Prepare a scenario", "Study one part alone"] as const;

/** How a command reaches whoever called it. */
export interface Caller {
  /** A notice or a warning, which is not part of the answer. */
  remark(text: string): void;
  onProgress(progress: Progress): void;
  /** From this call on, Ctrl-C aborts the signal in place of ending the process. */
  interruption(): AbortSignal | undefined;
}

export interface Answer<Result> {
  /** What `--json` prints, and what the library gives. */
  readonly result: Result;
  /** What the terminal shows otherwise. */
  text(): string[];
  /** For stderr, after the answer. */
  readonly remarks?: readonly string[];
  /** The exit status, if it is not 0. */
  readonly status?: number;
}

interface Work<Values, Result> {
  perform(options: Values, caller: Caller): Answer<Result> | Promise<Answer<Result>>;
}

export interface Definition<
  Options extends OptionGroup = OptionGroup,
  Terminal extends OptionGroup = OptionGroup,
  Result = unknown,
> {
  /** On the command line. In the library, it has the name under which `all.ts` exports it. */
  readonly name: string;
  readonly group: (typeof COMMAND_GROUPS)[number];
  readonly summary: string;
  readonly example: string;
  /** Its operands too. The one that must be given, if any, is the library function's first argument. */
  readonly options: Options;
  /** Options that need a terminal or its signals, which the library does not offer. */
  readonly terminalOptions?: Terminal;
  /** Its work is loaded only when it is run, which keeps start-up short. */
  load(): Promise<Work<OptionValues<Options & Terminal>, Result>>;
  /** Other work, for a switch among the terminal options that asks for a different kind of answer. */
  readonly instead?: {
    readonly [Name in keyof Terminal]?: () => Promise<Work<OptionValues<Options & Terminal>, unknown>>;
  };
}

/** The name of the operand that must be given, or never. */
type OperandOf<Options extends OptionGroup> = keyof Options & "operand";

/** What a library user may pass to a command with these options. */
export type LibraryOptions<Options extends OptionGroup> = {
  readonly [Name in Exclude<keyof Options, "operand">]?: GivenFor<Options[Name]>;
} & { readonly onProgress?: (progress: Progress) => void };

type Arguments<Options extends OptionGroup> = [OperandOf<Options>] extends [never]
  ? [options?: LibraryOptions<Options>]
  : [operand: GivenFor<Options["operand"]>, options?: LibraryOptions<Options>];

/** A command is its library function, and carries the definition from which the command line is made. */
export type Command<Options extends OptionGroup, Result> = ((...args: Arguments<Options>) => Promise<Result>) & {
  /** Not part of the library's interface. */
  readonly definition: unknown;
};

/** Checks what was given for each of a command's options. */
export function readOptions(
  { options, terminalOptions }: Definition,
  given: Readonly<Record<string, unknown>>,
  placeOf: (name: string, option: Option) => Place,
): Record<string, unknown> {
  const all = Object.entries({ ...options, ...terminalOptions });
  return Object.fromEntries(all.map(([name, option]) => [name, option.read(given[name], placeOf(name, option))]));
}

export function defineCommand<
  Options extends OptionGroup,
  Result,
  Terminal extends OptionGroup = Record<never, Option>,
>(typed: Definition<Options, Terminal, Result>): Command<Options, Result> {
  const definition = typed as Definition;
  async function call(...args: unknown[]): Promise<Result> {
    const [operand, given] = "operand" in definition.options ? args : [undefined, ...args];
    const options = readOptions(definition, { ...(given as object), operand }, (name) => ({ file: name }));
    const { perform } = await definition.load();
    const { onProgress = () => {} } = (given ?? {}) as LibraryOptions<Record<never, Option>>;
    const caller = { remark() {}, onProgress, interruption: () => undefined };
    return (await perform(options, caller)).result as Result;
  }
  return Object.assign(call, { definition });
}
