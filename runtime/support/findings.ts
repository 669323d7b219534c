import { describeProblem, InputError, type Place, type Problem } from "./problem.ts";

/** Beyond this many, the input is the wrong file, and more messages would not help. */
const MAX_MISTAKES = 25;
const MAX_WARNINGS = 100;

/** Gathers what is found while reading, so that a user sees all mistakes at once and not one a run. */
export class Findings {
  readonly warnings: Problem[] = [];
  readonly notices: string[] = [];
  readonly #mistakes = new Map<string, Problem>();

  mistake(place: Place, what: string, advice: string): void {
    const problem = { place, what, advice };
    if (this.#mistakes.size < MAX_MISTAKES) this.#mistakes.set(describeProblem(problem), problem);
    if (this.#mistakes.size === MAX_MISTAKES) this.refuseIfMistaken();
  }

  warn(place: Place, what: string, advice: string): void {
    if (this.warnings.length < MAX_WARNINGS) this.warnings.push({ place, what, advice });
  }

  /** People put a title above their data. It might also be a mistyped first line, hence the warning. */
  passOverTitle(place: Place): void {
    this.warn(place, "this line was skipped as a title", "begin it with # if it is one");
  }

  /** The result of `read`, or undefined once its refusal is noted. */
  attempt<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      return this.#note(error);
    }
  }

  attemptAsync<Value>(read: () => Promise<Value>): Promise<Value | undefined> {
    return read().catch((error: unknown) => this.#note(error));
  }

  /** Throws every mistake so far, file by file and in the order of their lines. */
  refuseIfMistaken(): void {
    const mistakes = [...this.#mistakes.values()];
    if (mistakes.length === 0) return;
    const files = mistakes.map(({ place }) => place.file);
    const inOrder = ({ place: a }: Problem, { place: b }: Problem) =>
      files.indexOf(a.file) - files.indexOf(b.file) || (a.line ?? 0) - (b.line ?? 0);
    throw new InputError(mistakes.sort(inOrder));
  }

  #note(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    for (const { place, what, advice } of error.problems) this.mistake(place, what, advice);
  }
}
