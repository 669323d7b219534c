import type { RequestPattern } from "../capacity/disk-budget.ts";
import type { MixShare } from "../capacity/mix.ts";
import { present } from "../core/chart.ts";
import { sumOf } from "../core/sum.ts";
import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import { SERVER } from "../network/topology.ts";
import { controllerCacheOf } from "./block-stack.ts";
import { hitsIn } from "./cost/hits.ts";
import type { Way } from "./cost/link-cost.ts";
import { duplexOf, linksOf, slotRateOf } from "./cost/link-cost.ts";
import type { Setting } from "./cost/setting.ts";
import { filmPath } from "./front.ts";
import type { Mount, StorageLayout, StorageNode } from "./layout.ts";
import { fileSystemAt, nodeNamed, readAheadOf, routeBetween, volumeOf, whereIs, writeShapeOf } from "./layout.ts";
import type { StorageSettings } from "./parameters.ts";
import { disorderOf } from "./parameters.ts";
import type { AppSpec } from "./player/apps.ts";
import type { StoredFile } from "./stack.ts";
import { fileTableOf, schedulingOf } from "./stack.ts";

export interface Contents {
  readonly settings: StorageSettings;
  readonly layout: StorageLayout;
  readonly filmsOnDisk: readonly Film[];
  readonly apps: readonly AppSpec[];
  readonly moduleFiles: readonly StoredFile[];
  /** Recordings or copies from tape will make new files. */
  readonly makesFiles: boolean;
  readonly hasDriveFaults: boolean;
  /** What the streams play and record, and whether each chooses by chance. */
  readonly mix: readonly MixShare[];
  readonly isRandom: boolean;
}

/** Films whose bit rates are within this factor count as one kind, which lies wherever any of them does. */
const ALIKE = 1.25;
const PLACES = 64;
const EVERYWHERE = Array.from({ length: PLACES }, (_, index) => (index + 0.5) / PLACES);

function wayTo(node: StorageNode, layout: StorageLayout, nfs: Mount | undefined, diskRound: Nanos): Way {
  if (!nfs) return { links: [], chunkBits: Infinity, readAheadBits: Infinity, window: Infinity };
  const way = {
    ...linksOf(nfs, routeBetween(layout, SERVER, node.name)),
    chunkBits: nfs.chunkBits,
    readAheadBits: readAheadOf(node),
    window: Math.min(nfs.mostCalls, node.threads),
  };
  const bitRate = Math.min(slotRateOf(way), duplexOf(way, diskRound) * (way.part?.bitRate ?? Infinity));
  const slots = {
    name: `the calls in flight of the mount ${nfs.name}`,
    key: `Mount.${nfs.name}.calls`,
    bitRate,
  };
  return { ...way, slots, part: way.part && way.part.bitRate <= slots.bitRate ? way.part : slots };
}

/** What the cost of a request depends on, for films on `node` with all its drives working. */
export function settingOf(contents: Contents, node: StorageNode, files: readonly StoredFile[]): Setting {
  const { settings, layout, filmsOnDisk, mix, isRandom } = contents;
  const folder = settings.filmStore.path;
  const { nfs } = whereIs(layout, SERVER, folder);
  const placed = fileSystemAt(layout, SERVER, folder);
  const table = fileTableOf(layout, node, placed, files);
  const extentOf = ({ name }: Film) => table.extentsOf(whereIs(layout, SERVER, filmPath(folder, name)).path)?.[0];
  const filmFiles = filmsOnDisk.flatMap((film) => extentOf(film) ?? []).filter(({ length }) => length > 0);
  const clientCache = nfs && nodeNamed(layout, SERVER).caches.vfs;
  const writeBackBits = [clientCache, node.caches.vfs, node.caches.volume, controllerCacheOf(node)].map((cache) =>
    cache?.writeBack ? (cache.size ?? 0) : 0,
  );
  const volumeBits = volumeOf(node).bits;
  const sizeBits = Math.max(...writeBackBits);

  const isHere = (app?: AppSpec) => app !== undefined && whereIs(layout, app.node, app.file).node === node.name;

  function placesOf({ film, write }: RequestPattern): number[] {
    const isAlike = ({ meanBitRate }: Film) => Math.abs(Math.log(meanBitRate / film.meanBitRate)) <= Math.log(ALIKE);
    const played = mix.filter((part) => part.mode === "play" && isAlike(part.film));
    const alike = played.length > 0 ? played : filmsOnDisk.filter(isAlike).map((film) => ({ film, share: 1 }));
    if (write || alike.length === 0) return EVERYWHERE;
    const total = sumOf(alike, ({ share }) => share);
    let [index, passed] = [0, 0];
    return EVERYWHERE.map((quantile) => {
      const shareAt = () => (alike[index]?.share ?? total) / total;
      for (; passed + shareAt() < quantile; index++) passed += shareAt();
      const within = (quantile - passed) / shareAt();
      const extent = extentOf(present(alike[index], "film").film);
      return extent ? (extent.offset + within * extent.length) / table.space.bits : within;
    });
  }

  return {
    drive: node.drive,
    scheduling: schedulingOf(settings),
    diskRound: settings.server.diskRound,
    table,
    raid: volumeOf(node).raid,
    lost: new Set(),
    way: wayTo(node, layout, nfs, settings.server.diskRound),
    busRate: node.volume.maxRate ?? Infinity,
    openTime: placed.fs.openTime,
    writeCache: sizeBits > 0 ? { ...writeShapeOf(node), sizeBits } : undefined,
    files: contents.makesFiles || filmFiles.length === 0 ? undefined : filmFiles,
    placesOf: (pattern) =>
      placesOf(pattern).map((place) => placed.offset / volumeBits + place * (placed.length / volumeBits)),
    isRandom,
    disorder: disorderOf(settings),
    apps: contents.apps
      .filter((app) => app.after === undefined || !isHere(contents.apps.find(({ name }) => name === app.after)))
      .filter(isHere)
      .map(({ request, size, mode }) => ({ request, size, write: mode === "write" })),
    hitsOf: hitsIn(clientCache, node, mix),
  };
}
