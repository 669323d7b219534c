import { createHash } from "node:crypto";
import { remembered } from "../../../machines/core/containers/remembered.ts";
import { path } from "../../../machines/core/parameter.ts";
import type { Drive } from "../../../machines/storage/drive/drive.ts";
import { measuredDrive } from "../../../machines/storage/drive/measured/device.ts";
import { commonDriveParametersOf } from "../../../machines/storage/drive/parameters.ts";
import { commandFor, MIB, randomRequests } from "../../formats/fio/commands.ts";
import type { FioJob } from "../../formats/fio/read-fio.ts";
import { readFio } from "../../formats/fio/read-fio.ts";
import { Findings } from "../../support/findings.ts";
import type { Place, Problem } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { plural } from "../../support/show.ts";
import { driveType } from "./drive-type.ts";

/** The jobs in these files, folders and globs, of which there must be one. */
export function usableJobs(names: readonly string[], place: Place, findings: Findings): FioJob[] {
  const jobs = names.flatMap((name) => findings.attempt(() => readFio(name, place, findings)) ?? []);
  findings.refuseIfMistaken();
  const why = findings.warnings.find(({ what }) => what.includes("is left out"));
  if (jobs.length === 0)
    refuse(
      why?.place ?? place,
      why?.what ?? "no job here reads or writes",
      `measure the device, such as with: ${commandFor(randomRequests(false, MIB, 16))}`,
    );
  return jobs;
}

/** One doubt stands for all of its kind. */
export function doubtsIn(jobs: readonly FioJob[]): Problem[] {
  const [first, ...others] = jobs.flatMap(({ doubts }) => doubts);
  if (!first) return [];
  return [
    others.length > 0
      ? { ...first, what: `${first.what} (${plural(others.length, "more job")} may have measured a cache too)` }
      : first,
  ];
}

/** `size` and `plan` read a scenario many times. */
const fitted = new Map<string, Drive>();

export const fio = driveType({
  parametersOf: (disk) => ({
    fio: path(`${disk}.fio`, {
      unset: "none",
      help: "Results of fio in JSON that describe the device: a file, a folder or a glob",
    }),
    capacity: commonDriveParametersOf(disk).capacity,
  }),
  file: { key: "fio", kind: "fio's results" },
  driveOf(disk, _, { placeOf, findings }) {
    const own = new Findings();
    const jobs = usableJobs([disk.fio ?? ""], placeOf("fio"), own);
    for (const { place, what, advice } of [...own.warnings, ...doubtsIn(jobs)]) findings.warn(place, what, advice);
    const measurements = jobs.map(({ measurement }) => measurement);
    const key = createHash("sha256")
      .update(JSON.stringify([measurements, disk.capacity]))
      .digest("hex");
    return remembered(fitted, key, () => measuredDrive(measurements, disk.capacity));
  },
});
