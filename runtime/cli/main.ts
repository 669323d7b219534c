import { CommanderError } from "commander";
import { InputError } from "../support/problem.ts";
import { program } from "./program.ts";

const DONE = 0;
const OUR_FAULT = 1;
const BAD_INPUT = 2;

// The terminal deals with a failure to print the answer. For anything else there is nowhere to report one.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

/** Runs one command line, and gives its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    await program().parseAsync(args.length === 0 ? ["--help"] : args, { from: "user" });
    return Number(process.exitCode ?? DONE);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? DONE : BAD_INPUT;
    if (error instanceof InputError) {
      process.stderr.write(`${error.message}\n`);
      return BAD_INPUT;
    }
    process.stderr.write(`studiosim has a fault of its own: ${error instanceof Error ? error.stack : error}\n`);
    return OUR_FAULT;
  }
}
