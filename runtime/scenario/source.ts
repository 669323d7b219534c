import type { Parameter } from "../../machines/core/parameter.ts";
import { type ModelSettings, modelParameters } from "../../machines/settings.ts";
import { iniLinesOf } from "../formats/ini/lines.ts";
import type { Overrides } from "./configuration/read-configuration.ts";
import { defaultSettings } from "./configuration/settings.ts";
import type { DiskSettings } from "./drives/parameters.ts";
import { serverDiskParameters } from "./drives/parameters.ts";
import type { LoadOptions } from "./load.ts";
import type { parameterGroups } from "./parameters.ts";

type KeysIn<Group> = Group extends Parameter
  ? Group["key"]
  : { [Name in keyof Group]: KeysIn<Group[Name]> }[keyof Group];

type Spelt<Key> = Key extends `${infer Family}.NAME.${infer Rest}`
  ? `${Family}.${string}.${Rest}`
  : Key extends `${infer Family}[*]${infer Rest}`
    ? `${Family}[${string}]${Rest}`
    : Key;

/** Parameters by their keys in an ini file. A number is in seconds or bits a second; a size needs its unit. */
export type ScenarioObject = {
  readonly [Key in Spelt<KeysIn<typeof parameterGroups>> | "repeat" | "constraint"]?: string | number | boolean;
};

/** A folder, an ini file or a fixture's name; or an object, read as if it were an ini file in the working folder. */
export type Source = string | ScenarioObject;

/** The model's default settings, in the form that machines take as input. */
export const defaults = (): ModelSettings & { readonly disk: DiskSettings } =>
  defaultSettings({ ...modelParameters, disk: serverDiskParameters });

export function argumentsFor(
  source: Source,
  { set = [], config, seed }: Overrides,
): [source: string, options: LoadOptions] {
  const options = { set, config, seed };
  if (typeof source === "string") return [source, options];
  const lines = iniLinesOf(source);
  // Scripts that happen to lie in the working folder are not meant, unless a home_dir says so.
  const hasScripts = [...lines, ...set].some((line) => /^([^=]*home_dir|NumClients) *=/i.test(line));
  return ["(object)", { ...options, lines: [...lines, ...(hasScripts ? [] : ["NumClients = 0"])] }];
}
