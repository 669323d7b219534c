import { readNumber } from "../input/number.ts";
import { refuse } from "../input/problem.ts";
import { showCount } from "../results/show.ts";

/** A whole number from 1 to `most`, if the option was given. */
export function readCount(text: string | undefined, option: string, most: number): number | undefined {
  if (text === undefined) return undefined;
  const count = readNumber(text, { file: option }, "the value");
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  return refuse({ file: option }, `${text} is out of range`, `give a whole number from 1 to ${showCount(most)}`);
}
