import { remembered } from "../../../machines/core/containers/remembered.ts";
import type { KeyView } from "../../../machines/core/need.ts";
import type { Parameter, Settings } from "../../../machines/core/parameter.ts";
import { choice, namesIn, needing } from "../../../machines/core/parameter.ts";
import { NODE_STORES } from "../../../machines/storage/node-parameters.ts";
import { settingsOf } from "../configuration/settings.ts";
import type { DriveType } from "./drive-type.ts";
import { driveTypes } from "./types.ts";

type TypeName = keyof typeof driveTypes;
type AllOf<Union> = (Union extends unknown ? (one: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;
type OwnParameters = Required<AllOf<ReturnType<(typeof driveTypes)[TypeName]["parametersOf"]>>>;

export const typeNamed = (name: TypeName): DriveType => driveTypes[name];
export const presetsOf = (name: TypeName): string[] => Object.keys(typeNamed(name).presets ?? {});

const keysOf = new Map<TypeName, object>();

export const usesKey = (type: TypeName, key: string): boolean =>
  key === "type" ||
  (key === "preset"
    ? presetsOf(type).length > 0
    : key in remembered(keysOf, type, () => typeNamed(type).parametersOf("Server.disk") as object));

/** The keys `<node>.disk.*`, of every type of drive together. */
export function diskParametersOf(node: string): DiskParameters {
  const disk = `${node}.disk`;
  const own: OwnParameters = Object.assign({}, ...Object.values(driveTypes).map((type) => type.parametersOf(disk)));
  const all = {
    type: choice(`${disk}.type`, namesIn(driveTypes), {
      unset: "simple, unless a preset, a spec or results of fio are named",
      help: "The kind of drive",
    }),
    preset: choice(`${disk}.preset`, namesIn(driveTypes).flatMap(presetsOf), {
      unset: "the usual one of its type",
      help: "A real drive, whose figures the other keys change",
    }),
    ...own,
  };
  const withType = ([key, parameter]: [string, Parameter]) => {
    const types = namesIn(driveTypes).filter((type) => usesKey(type, key));
    const holds = (view: KeyView) => types.includes(driveTypeOf(settingsOf(all, ({ key }) => view.value(key))));
    const isCommon = types.length === namesIn(driveTypes).length;
    return [
      key,
      isCommon ? parameter : needing({ holds, condition: `with ${disk}.type = ${types.join(" or ")}` }, parameter),
    ];
  };
  return needing(NODE_STORES, Object.fromEntries(Object.entries(all).map(withType)) as typeof all);
}

export const serverDiskParameters = diskParametersOf("Server");

export type DiskParameters = OwnParameters & {
  readonly type: Parameter<TypeName | undefined> & { readonly key: `${string}.type` };
  readonly preset: Parameter<string | undefined> & { readonly key: `${string}.preset` };
};
export type DiskSettings = Settings<DiskParameters>;
export type DiskKey = keyof DiskParameters;

/** The keys that name a drive, each with the type of drive that it names. */
export const namedDrives = (disk: DiskSettings): { key: DiskKey; type: TypeName }[] =>
  namesIn(driveTypes).flatMap((type) => {
    const key = typeNamed(type).file?.key as DiskKey | undefined;
    if (key !== undefined && disk[key] !== undefined) return { key, type };
    return presetsOf(type).includes(disk.preset ?? "") ? { key: "preset" as const, type } : [];
  });

export const driveTypeOf = (disk: DiskSettings): TypeName => disk.type ?? namedDrives(disk)[0]?.type ?? "simple";
