import type { Parameter } from "../../machines/core/parameter.ts";
import type { OwnPolicies } from "../../machines/settings.ts";
import { type ModelSettings, modelParameters } from "../../machines/settings.ts";
import { defaultSettings } from "./configuration/settings.ts";
import type { DiskSettings } from "./drives/parameters.ts";
import { serverDiskParameters } from "./drives/parameters.ts";
import { type LoadOptions, loadScenario } from "./load.ts";
import type { parameterGroups } from "./parameters.ts";
import type { Scenario } from "./scenario.ts";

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

export interface SourceOptions {
  /** Wins over the source. */
  readonly set?: ScenarioObject;
  /** The section of the ini file to use. */
  readonly config?: string;
  readonly seed?: number;
}

/** The model's default settings, in the form that machines take as input. */
export const defaults = (): ModelSettings & { readonly disk: DiskSettings } =>
  defaultSettings({ ...modelParameters, disk: serverDiskParameters });

/** Quotes keep a `#` or `;` in a path from beginning a comment. */
const linesOf = (object: ScenarioObject): string[] =>
  Object.entries(object).flatMap(([key, value]) =>
    value === undefined ? [] : `${key} = ${/[#;\n]/.test(String(value)) ? JSON.stringify(value) : value}`,
  );

export function argumentsFor(
  source: Source,
  { set = {}, config, seed }: SourceOptions,
): [source: string, options: LoadOptions] {
  const options = { set: linesOf(set), config, seed };
  if (typeof source === "string") return [source, options];
  // Scripts that happen to lie in the working folder are not meant, unless a home_dir says so.
  const hasScripts = Object.keys({ ...source, ...set }).some((key) => /home_dir$|^NumClients$/i.test(key));
  return ["(object)", { ...options, lines: [...linesOf(source), ...(hasScripts ? [] : ["NumClients = 0"])] }];
}

export async function scenarioFrom(
  source: Source,
  options: SourceOptions & { readonly policies?: OwnPolicies },
): Promise<Scenario> {
  const scenario = await loadScenario(...argumentsFor(source, options));
  const server = { ...scenario.settings.server, own: options.policies };
  return { ...scenario, settings: { ...scenario.settings, server } };
}
