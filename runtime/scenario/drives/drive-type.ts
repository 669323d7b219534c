import type { Settings } from "../../../machines/core/parameter.ts";
import type { Drive } from "../../../machines/storage/drive/drive.ts";
import type { Findings } from "../../support/findings.ts";
import type { Place } from "../../support/problem.ts";

/** How a drive type speaks of its keys in a message. */
export interface DriveKeys<Key extends string = string> {
  readonly findings: Findings;
  /** As the user would write it. */
  nameOf(key: Key): string;
  /** Of the first of these that the user has set. */
  placeOf(...keys: [Key, ...Key[]]): Place;
}

/** A kind of drive: its keys, and how they make a drive. */
export interface DriveType<Group = unknown, Preset = unknown> {
  /** `disk` is `Server.disk` or `Node.NAME.disk`. */
  parametersOf(disk: string): Group;
  /** Real drives by name. The first is taken if none is named. */
  readonly presets?: Readonly<Record<string, Preset>>;
  /** The key that names the file which describes the drive, and that file in words. Setting the key chooses this type. */
  readonly file?: { readonly key: string; readonly kind: string };
  /** It may refuse values that contradict each other. */
  driveOf(disk: Settings<Group>, preset: Preset, keys: DriveKeys<keyof Group & string>): Drive;
}

export const driveType = <Group, Preset = undefined>(type: DriveType<Group, Preset>) => type;
