import type { Progress } from "../support/steps.ts";
import type { Definition } from "./command.ts";
import { execute, readOptions } from "./command.ts";
import type { GivenFor, Option, OptionGroup, OptionValues } from "./options.ts";
import { callbackOption, isPlainObject, optional, refuseGiven, refuseUnknownOptions } from "./options.ts";

/** What every library function takes besides its command's options. */
const libraryOptions = {
  signal: optional(undefined, "aborting it makes the call reject, and writes nothing", (given, place) =>
    given instanceof AbortSignal ? given : refuseGiven(given, place, "an AbortSignal"),
  ),
  onProgress: callbackOption<(progress: Progress) => void>("is told how far long work has come"),
};

type GivenForAll<Options extends OptionGroup> = {
  readonly [Name in Exclude<keyof Options, "operand">]?: GivenFor<Options[Name]>;
};

/** What a library user may pass to a command with these options. */
export type LibraryOptions<Options extends OptionGroup> = GivenForAll<Options & typeof libraryOptions>;

type Arguments<Options extends OptionGroup> = "operand" extends keyof Options
  ? [operand: GivenFor<Options["operand"]>, options?: LibraryOptions<Options>]
  : [options?: LibraryOptions<Options>];

/** A command is its library function, and carries the definition from which the command line is made. */
export type Command<Options extends OptionGroup, Result> = ((...args: Arguments<Options>) => Promise<Result>) & {
  /** Not part of the library's interface. */
  readonly definition: unknown;
};

function readArguments(definition: Definition, args: readonly unknown[]) {
  const options: OptionGroup = { ...definition.options, ...libraryOptions };
  const [operand, given = {}] = "operand" in options ? args : [undefined, ...args];
  if (!isPlainObject(given)) return refuseGiven(given, { file: "options" }, "an object");
  refuseUnknownOptions(
    given,
    Object.keys(options).filter((name) => name !== "operand"),
    "options",
  );
  const placeOf = (name: string, { syntax = "" }: Option) => ({
    file: name === "operand" ? syntax.replace(/\W/g, "") : `options.${name}`,
  });
  return readOptions({ ...definition, options }, { ...given, operand }, placeOf);
}

export function defineCommand<
  Options extends OptionGroup,
  Result,
  Terminal extends OptionGroup = Record<never, Option>,
>(typed: Definition<Options, Terminal, Result>): Command<Options, Result> {
  const definition = typed as Definition;
  async function call(...args: unknown[]): Promise<Result> {
    const options = readArguments(definition, args);
    const { signal, onProgress = () => {} } = options as OptionValues<typeof libraryOptions>;
    const work = new AbortController();
    const passOn = () => work.abort(signal?.reason);
    if (signal?.aborted) passOn();
    signal?.addEventListener("abort", passOn);
    // An async callback's error ends the work too, and not the process.
    const tell = (progress: Progress) => Promise.resolve(onProgress(progress)).catch((error) => work.abort(error));
    try {
      const caller = { remark() {}, onProgress: tell, signal: work.signal };
      return (await execute(await definition.load(), options, caller)).result as Result;
    } finally {
      signal?.removeEventListener("abort", passOn);
    }
  }
  return Object.assign(call, { definition });
}
