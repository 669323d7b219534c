import type { DiskBudget } from "../capacity/disk-budget.ts";
import type { Film } from "../media/film.ts";
import { ADMISSION, DISK } from "../protocol/addresses.ts";
import { type Component, component, type Host } from "../protocol/host.ts";
import { stackBudget } from "./cost/stack-budget.ts";
import { filmPath, storageFront } from "./front.ts";
import {
  isBareDrive,
  nodeNamed,
  routeBetween,
  SERVER,
  type StorageLayout,
  type StorageNode,
  volumeOf,
  whereIs,
} from "./layout.ts";
import type { StorageSettings } from "./parameters.ts";
import { simpleDisk, simpleDiskBudget } from "./simple-disk.ts";
import { filesOn, fileTableOf, type StoredFile, schedulingOf, spaceOf, storageHosts, vfsOf } from "./stack.ts";
import { REBUILD_STEP } from "./volume/volume.ts";

export interface Contents {
  readonly settings: StorageSettings;
  readonly layout: StorageLayout;
  readonly filmsOnDisk: readonly Film[];
  readonly otherFiles: readonly StoredFile[];
  /** Recordings or copies from tape will make new files. */
  readonly makesFiles: boolean;
  readonly hasDriveFaults: boolean;
}

/** What the media server keeps its films on: the paper's simple disk, or a storage network. */
export interface FilmStore {
  readonly capacityBits: number;
  /** The component at DISK. */
  front(): Component;
  hosts(): Host[];
  budgets(): { disk: DiskBudget; degraded?: DiskBudget };
}

export function filmStoreOf(contents: Contents): FilmStore {
  const { settings, layout, filmsOnDisk, otherFiles } = contents;
  const { diskRound } = settings.server;
  const folder = settings.filmStore.path;
  const node = nodeNamed(layout, whereIs(layout, SERVER, folder).node);
  const scheduling = schedulingOf(settings);
  const sharesServer = filesOn(layout, SERVER, otherFiles).length > 0;

  const disk = node.drive.asSimpleDisk;
  if (disk && node.name === SERVER && isBareDrive(node) && !contents.hasDriveFaults && !sharesServer) {
    return {
      capacityBits: disk.capacity ?? Infinity,
      front: () => component(DISK, simpleDisk, { disk, diskRound, ...scheduling }),
      hosts: () => (otherFiles.length > 0 ? storageHosts(layout, scheduling, otherFiles) : []),
      budgets: () => ({ disk: simpleDiskBudget(disk, diskRound) }),
    };
  }

  const files = [
    ...filmsOnDisk.map(({ name, bits }) => ({ node: SERVER, path: filmPath(folder, name), length: bits })),
    ...otherFiles,
  ];
  const lengths = () => new Map(filmsOnDisk.map(({ name, bits }) => [name, bits]));
  return {
    capacityBits: filesOn(layout, node.name, otherFiles).reduce(
      (free, { length }) => free - length,
      spaceOf(node).bits,
    ),
    front: () =>
      component(DISK, storageFront, { self: DISK, files: vfsOf(SERVER), folder, diskRound, lengths: lengths() }),
    hosts: () => storageHosts(layout, scheduling, files, { node: node.name, admission: ADMISSION }),
    budgets() {
      const budgetWithout = (...lost: number[]) => budgetOf(contents, node, files, new Set(lost));
      const degraded = volumeOf(node).raid.sourcesFor(0, new Set([0])) && budgetWithout(0);
      return { disk: degraded && settings.filmStore.budget === "degraded" ? degraded : budgetWithout(), degraded };
    },
  };
}

function budgetOf(
  contents: Contents,
  node: StorageNode,
  files: readonly StoredFile[],
  lost: ReadonlySet<number>,
): DiskBudget {
  const { settings, layout, filmsOnDisk } = contents;
  const { diskRound } = settings.server;
  const folder = settings.filmStore.path;
  const { nfs } = whereIs(layout, SERVER, folder);
  const { raid } = volumeOf(node);
  const [table, { figures }] = [fileTableOf(layout, node, files), node.drive];
  const links = nfs ? routeBetween(layout, SERVER, node.name).map(({ link }) => link) : [];
  const extentOf = ({ name }: Film) => table.extentsOf(whereIs(layout, SERVER, filmPath(folder, name)).path)?.[0];
  const filmFiles = filmsOnDisk.flatMap((film) => extentOf(film) ?? []).filter(({ length }) => length > 0);
  const setting = {
    links,
    chunkBits: nfs?.chunkBits ?? Infinity,
    drive: node.drive,
    capacityBits: figures.capacityBits,
    scheduling: schedulingOf(settings),
    diskRound,
    table,
    raid,
    lost,
    figures,
    files: contents.makesFiles || filmFiles.length === 0 ? [{ offset: 0, length: table.space.bits }] : filmFiles,
    placeOf(film: Film) {
      const extent = extentOf(film);
      return extent && (extent.offset + extent.length / 2) / table.space.bits;
    },
  };
  const transfer = (node.volume.rebuildRate * REBUILD_STEP) / figures.bitRateAt(1, true);
  const rebuildStep = transfer + figures.seekTime(0, 1) + figures.revolution + figures.overhead(true);
  return stackBudget(
    setting,
    lost.size > 0 && node.volume.spares > 0 ? Math.ceil(diskRound / REBUILD_STEP) * rebuildStep : 0,
  );
}
