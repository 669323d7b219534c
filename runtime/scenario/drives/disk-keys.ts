import type { Parameter } from "../../../machines/core/parameter.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import { hddSheetOf, ssdSheetOf } from "../../../machines/storage/drive/data-sheet.ts";
import type { DriveSpec } from "../../../machines/storage/drive/drive.ts";
import { type DiskParameters, type DiskSettings, driveTypeOf } from "../../../machines/storage/drive/parameters.ts";
import { usualPresets } from "../../../machines/storage/drive/presets.ts";
import type { Place } from "../../support/problem.ts";
import { showBytes, showNumber, showRate, showSeconds } from "../../support/show.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { keyOf } from "../configuration/declarations.ts";

export type DiskKey = keyof DiskSettings;
type Figures = Partial<Record<DiskKey, number | boolean | string>>;

const KEYS_OF_TYPE: Record<DriveSpec["type"], readonly DiskKey[]> = {
  simple: ["capacity", "rate", "resourceMax", "seek", "rotation", "writeFactor"],
  disksim: ["spec", "writeBack"],
  hdd: [
    ...(["preset", "capacity", "rate", "innerRate", "busRate", "rpm", "rotation"] as const),
    ...(["seek", "trackSeek", "fullSeek", "overhead", "cache", "writeBack"] as const),
  ],
  ssd: ["preset", "capacity", "rate", "writeRate", "readIops", "writeIops", "readLatency", "writeLatency"],
};

/** One drive's parameters: their values, and where the user set them. */
export class DiskKeys {
  readonly disk: DiskSettings;
  readonly type: DriveSpec["type"];
  readonly #configuration: Configuration;
  readonly #parameters: ReadonlyMap<DiskKey, Parameter>;
  readonly #member: string | undefined;

  constructor(configuration: Configuration, group: DiskParameters, member: string | undefined) {
    this.disk = configuration.settings(group, member);
    this.type = driveTypeOf(this.disk);
    this.#configuration = configuration;
    this.#parameters = new Map(Object.entries(group) as [DiskKey, Parameter][]);
    this.#member = member;
  }

  /** Those that the user has set, and that this type of drive has no use for. */
  get unused(): DiskKey[] {
    return [...this.#parameters.keys()].filter((key) => this.#placeIfSet(key) && !this.#applies(key));
  }

  nameOf(key: DiskKey): string {
    return keyOf(this.#parameters.get(key) as Parameter, this.#member);
  }

  /** Of the first of these that the user has set. */
  placeOf(...keys: [DiskKey, ...DiskKey[]]): Place {
    return keys.map((key) => this.#placeIfSet(key)).find(Boolean) ?? { file: this.nameOf(keys[0]) };
  }

  /** The configuration lists a parameter as it was last asked for, so ask again with the default that is in force. */
  showFiguresOf(spec: DriveSpec): void {
    const figures: Figures = { type: spec.type, ...defaultsOf(spec, this.disk) };
    for (const [key, { default: _, ...parameter }] of this.#parameters) {
      if (this.#placeIfSet(key)) continue;
      const figure = figures[key];
      const otherwise = this.#applies(key) ? undefined : `not used by type ${spec.type}`;
      const unset = figure === undefined ? otherwise : show(figure, parameter);
      if (unset !== undefined) this.#configuration.value({ ...parameter, unset }, this.#member);
    }
  }

  #applies(key: DiskKey): boolean {
    return key === "type" || KEYS_OF_TYPE[this.type].includes(key);
  }

  #placeIfSet(key: DiskKey): Place | undefined {
    const parameter = this.#parameters.get(key);
    return parameter && this.#configuration.ruleFor(parameter, this.#member)?.entry.place;
  }
}

function defaultsOf(spec: DriveSpec, disk: DiskSettings): Figures {
  switch (spec.type) {
    case "simple":
      return { rate: spec.rate, seek: spec.seek, rotation: spec.rotation, writeFactor: spec.writeFactor };
    case "disksim":
      return { capacity: spec.capacityBits, writeBack: spec.buffer.writeBack };
    case "hdd":
      return { preset: usualPresets.hdd, ...hddSheetOf(disk) };
    case "ssd":
      return { preset: usualPresets.ssd, ...ssdSheetOf(disk) };
  }
}

function show(figure: number | boolean | string, { kind }: Parameter): string {
  if (typeof figure !== "number") return String(figure);
  if (kind === "time") return showSeconds(toSeconds(figure));
  if (kind === "rate") return showRate(figure);
  return kind === "size" ? showBytes(figure) : showNumber(figure);
}
