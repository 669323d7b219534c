import type { MixShare } from "../capacity/mix.ts";
import type { Limits } from "../capacity/shortage.ts";
import type { Fabric } from "../network/fabric.ts";
import { SERVER } from "../network/topology.ts";
import { ADMISSION, DISK } from "../protocol/addresses.ts";
import { type Component, component, type Host } from "../protocol/host.ts";
import { rebuildPaceOf } from "./block-stack.ts";
import type { Contents } from "./contents.ts";
import { settingOf } from "./contents.ts";
import { stackBudget } from "./cost/stack-budget.ts";
import { filmPath, storageFront } from "./front.ts";
import { fileSystemAt, isBareDrive, nodeHolding, volumeOf } from "./layout.ts";
import { disorderOf } from "./parameters.ts";
import { appFiles } from "./player/apps.ts";
import { simpleDisk, simpleDiskBudget } from "./simple-disk.ts";
import { filesOn, schedulingOf, spaceOf, storageHosts, vfsOf } from "./stack.ts";
import { firstDrives, survives } from "./volume/raid.ts";

/** What the media server keeps its films on: the paper's simple disk, or a storage network. */
export interface FilmStore {
  /** As simulated. The real volume holds `shrunkBy` times as much. */
  readonly capacityBits: number;
  readonly shrunkBy: number;
  /** The component at DISK. */
  front(): Component;
  hosts(fabric: Fabric): Host[];
  budgets(): Pick<Limits, "disk" | "healthy" | "degraded" | "guarded" | "rebuildSeconds">;
}

/** Requests for one file have one place on the simple disk, so among themselves they keep their order. */
const usesOneFile = ([first, ...others]: readonly MixShare[]) =>
  first?.mode === "play" && !first.hasOwnFile && others.length === 0;

export function filmStoreOf(contents: Contents): FilmStore {
  const { settings, layout, filmsOnDisk } = contents;
  const otherFiles = [...appFiles(contents.apps), ...contents.moduleFiles];
  const { diskRound } = settings.server;
  const folder = settings.filmStore.path;
  const node = nodeHolding(layout, folder);
  const placed = fileSystemAt(layout, SERVER, folder);
  const scheduling = schedulingOf(settings);
  const sharesServer = filesOn(layout, SERVER, otherFiles).length > 0;

  const films = [...filmsOnDisk, ...contents.mix.map(({ film }) => film)];
  const opensFiles = placed.fs.openTime > 0 && films.some(({ filesPerBlock }) => filesPerBlock > 0);
  const disk = node.drive.asSimpleDisk;
  if (disk && node.name === SERVER && isBareDrive(node) && !contents.hasDriveFaults && !sharesServer && !opensFiles) {
    return {
      capacityBits: disk.capacity ?? Infinity,
      shrunkBy: 1,
      front: () => component(DISK, simpleDisk, { disk, ...scheduling }),
      hosts: (fabric) => (otherFiles.length > 0 ? storageHosts(layout, scheduling, otherFiles, fabric) : []),
      budgets: () => ({
        disk: simpleDiskBudget(disk, diskRound, usesOneFile(contents.mix) ? 0 : disorderOf(settings)),
      }),
    };
  }

  const files = [
    ...filmsOnDisk.map(({ name, bits }) => ({ node: SERVER, path: filmPath(folder, name), length: bits })),
    ...otherFiles,
  ];
  const { shrunkBy = 1 } = node;
  const lengths = () => new Map(filmsOnDisk.map(({ name, bits }) => [name, bits]));
  return {
    capacityBits: filesOn(layout, node.name, otherFiles, placed).reduce(
      (free, { length }) => free - length,
      spaceOf(node, placed).bits,
    ),
    shrunkBy,
    front: () =>
      component(DISK, storageFront, { self: DISK, files: vfsOf(SERVER), folder, diskRound, lengths: lengths() }),
    hosts: (fabric) => storageHosts(layout, scheduling, files, fabric, { node: node.name, admission: ADMISSION }),
    budgets() {
      const { raid, driveBits } = volumeOf(node);
      const setting = settingOf(contents, node, files);
      const healthy = stackBudget(setting);
      if (!survives(raid, firstDrives(1))) return { disk: healthy };
      const pace = node.volume.spares > 0 ? rebuildPaceOf(node, diskRound) : undefined;
      const degraded = stackBudget({ ...setting, lost: firstDrives(1) }, pace);
      // Each rebuilt bit crosses the controller once from each of its sources, and once to the spare.
      const crossings = 1 + (raid.sourcesFor(0, firstDrives(1))?.length ?? 0);
      const { failedDrives } = settings.target;
      return {
        disk: settings.filmStore.budget === "degraded" ? degraded : healthy,
        healthy,
        degraded,
        guarded:
          failedDrives === "2"
            ? stackBudget({ ...setting, lost: firstDrives(2) }, pace)
            : failedDrives === "1"
              ? degraded
              : undefined,
        rebuildSeconds:
          pace &&
          ((ofDrives, ofController) =>
            pace.secondsFor(driveBits * shrunkBy, ofDrives, ((1 - ofController) * setting.busRate) / crossings)),
      };
    },
  };
}
