import type { Parameter, ParameterGroup, Settings } from "../../../machines/core/parameter.ts";
import { isParameter } from "../../../machines/core/parameter.ts";
import { defaultValue } from "./value.ts";

/** A group's values, in the group's shape. */
export function settingsOf<Group extends ParameterGroup>(
  group: Group,
  read: (parameter: Parameter) => unknown,
): Settings<Group> {
  const values = Object.entries(group).map(([name, node]) => [
    name,
    isParameter(node) ? read(node) : settingsOf(node, read),
  ]);
  return Object.fromEntries(values) as Settings<Group>;
}

export const defaultSettings = <Group extends ParameterGroup>(group: Group): Settings<Group> =>
  settingsOf(group, (parameter) => defaultValue(parameter, "."));
