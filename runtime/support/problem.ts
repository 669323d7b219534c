/** Where a user wrote something: a file and line, or an option such as `--set` with no line. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export interface Problem {
  readonly place: Place;
  readonly what: string;
  readonly advice: string;
}

export const describePlace = ({ file, line }: Place): string => (line === undefined ? file : `${file}:${line}`);

export const describeProblem = ({ place, what, advice }: Problem): string =>
  `${describePlace(place)}: ${what}; ${advice}`;

/** Bad input. The command line prints its message, without a stack trace, and exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[]) {
    super(problems.map(describeProblem).join("\n"));
    this.problems = problems;
  }
}

export function refuse(place: Place, what: string, advice: string): never {
  throw new InputError([{ place, what, advice }]);
}
