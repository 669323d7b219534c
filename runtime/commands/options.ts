import type { Parameter } from "../../machines/core/parameter.ts";
import { settingsOf } from "../scenario/configuration/settings.ts";
import { defaultValue, readValue } from "../scenario/configuration/value.ts";
import { readNumber } from "../support/number.ts";
import { refuse } from "../support/problem.ts";
import { showCount } from "../support/show.ts";

/** A whole number from 1 to `most`, if the option was given. */
export function readCount(text: string | undefined, option: string, most: number): number | undefined {
  if (text === undefined) return undefined;
  const count = readNumber(text, { file: option }, "the value");
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  return refuse({ file: option }, `${text} is out of range`, `give a whole number from 1 to ${showCount(most)}`);
}

/** Options that are declared like parameters, and so take the same units and get the same errors. */
export const readOptions = <Group extends Record<string, Parameter>>(
  group: Group,
  given: Partial<Record<keyof Group, string>>,
) =>
  settingsOf(group, (parameter) => {
    const value = given[Object.keys(group).find((name) => group[name] === parameter) as keyof Group];
    const { key } = parameter;
    return value === undefined
      ? defaultValue(parameter, ".")
      : readValue(parameter, { key: "the value", value, folder: ".", place: { file: key } });
  });
