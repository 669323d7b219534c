import type { Parameter } from "../../../machines/core/parameter.ts";
import { namesIn } from "../../../machines/core/parameter.ts";
import { toSeconds } from "../../../machines/core/units.ts";
import type { Drive } from "../../../machines/storage/drive/drive.ts";
import { LARGEST_DRIVE_BITS } from "../../../machines/storage/drive/parameters.ts";
import { simpleDrive } from "../../../machines/storage/drive/simple.ts";
import type { Findings } from "../../support/findings.ts";
import { refuse } from "../../support/problem.ts";
import { showBytes, showNumber, showRate, showSeconds } from "../../support/show.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { keyOf } from "../configuration/declarations.ts";
import type { DriveKeys } from "./drive-type.ts";
import type { DiskKey, DiskParameters, DiskSettings } from "./parameters.ts";
import { driveTypeOf, namedDrives, presetsOf, typeNamed, usesKey } from "./parameters.ts";

/**
 * The drive that a group of disk parameters describes, for the node `member` if the group is a node's. After a
 * mistake it gives a stand-in, so that reading can go on. `capacity` replaces the user's.
 */
export function readDrive(
  configuration: Configuration,
  group: DiskParameters,
  member: string | undefined,
  findings: Findings,
  capacity?: number,
): Drive {
  const disk = { ...configuration.settings(group, member), ...(capacity && { capacity }) };
  const type = driveTypeOf(disk);
  const placeIfSet = (key: DiskKey) => configuration.ruleFor(group[key], member)?.entry.place;
  const nameOf = (key: DiskKey) => keyOf(group[key], member);
  const keys: DriveKeys<DiskKey> = {
    findings,
    nameOf,
    placeOf: (...keys) => keys.map(placeIfSet).find(Boolean) ?? { file: nameOf(keys[0]) },
  };

  /** The configuration lists a parameter as it was last asked for, so ask again with the default that is in force. */
  function showInForce(sheet: Drive["sheet"]): void {
    for (const key of namesIn(group)) {
      if (placeIfSet(key)) continue;
      const { default: _, ...parameter }: Parameter = group[key];
      const otherwise = usesKey(type, key) ? undefined : `not used by type ${type}`;
      const unset = sheet[key] === undefined ? otherwise : show(sheet[key], parameter);
      if (unset !== undefined) configuration.value({ ...parameter, unset }, member);
    }
  }

  const drive = findings.attempt(() => {
    refuseContradictions(disk, keys);
    const preset = disk.preset ?? presetsOf(type)[0];
    const drive = typeNamed(type).driveOf(disk, typeNamed(type).presets?.[preset ?? ""], keys);
    if (!drive.asSimpleDisk && drive.figures.capacityBits > LARGEST_DRIVE_BITS)
      refuse(keys.placeOf("capacity"), `${nameOf("capacity")} is too large for one drive`, "give at most 1PB");
    if (!capacity) showInForce({ type, ...(preset && { preset }), ...drive.sheet });
    return drive;
  });
  return drive ?? simpleDrive({});
}

function refuseContradictions(disk: DiskSettings, { nameOf, placeOf }: DriveKeys<DiskKey>): void {
  const type = driveTypeOf(disk);
  const typeIs = `${nameOf("type")} is ${type}`;
  const [named, other] = namedDrives(disk);
  const { file } = typeNamed(type);
  if (named && other)
    refuse(placeOf(other.key), `both ${nameOf(named.key)} and ${nameOf(other.key)} name a drive`, "keep one");
  if (named && named.type !== type)
    refuse(
      placeOf("type"),
      `${typeIs}, but ${nameOf(named.key)} names a drive of type ${named.type}`,
      "leave the type out",
    );
  if (file && !named)
    refuse(placeOf("type"), `${typeIs}, with no drive`, `name ${file.kind} in ${nameOf(file.key as DiskKey)}`);
}

function show(figure: number | boolean | string, { kind }: Parameter): string {
  if (typeof figure !== "number") return String(figure);
  if (kind === "time") return showSeconds(toSeconds(figure));
  if (kind === "rate") return showRate(figure);
  return kind === "size" ? showBytes(figure) : showNumber(figure);
}
