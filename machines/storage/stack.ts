import { present } from "../core/chart.ts";
import { fixedRandom } from "../core/random.ts";
import { Flow } from "../network/flow.ts";
import { link } from "../network/link.ts";
import type { ToAdmission } from "../protocol/admission.ts";
import { type Component, component, type Host } from "../protocol/host.ts";
import type { NfsCall, NfsReply, ToLayer } from "../protocol/io.ts";
import type { Address } from "../protocol/message.ts";
import { cache } from "./cache/cache.ts";
import { type CacheSettings, hasCache } from "./cache/parameters.ts";
import type { Scheduling } from "./drive/command-queue.ts";
import { spaceOn } from "./files/bunches.ts";
import { fileSystem } from "./files/file-system.ts";
import { FileTable } from "./files/file-table.ts";
import { nfsClient, nfsServer } from "./files/nfs.ts";
import { virtualFileSystem } from "./files/vfs.ts";
import {
  type Mount,
  prefixOf,
  routeBetween,
  type StorageLayout,
  type StorageNode,
  volumeOf,
  whereIs,
} from "./layout.ts";
import type { StorageSettings } from "./parameters.ts";
import { diskSchedulers } from "./schedulers.ts";
import { volume } from "./volume/volume.ts";

/** A file that is there from the start, as `node` names it. */
export interface StoredFile {
  readonly node: string;
  readonly path: string;
  readonly length: number;
}

export const schedulingOf = ({ scheduling, server }: StorageSettings): Scheduling => ({
  scheduler: server.own?.scheduler ?? diskSchedulers[scheduling.method],
  quantum: scheduling.quantum ?? server.diskRound,
});

/** Where a node's programs send their file requests. */
export const vfsOf = (node: string): Address<ToLayer> => `${prefixOf(node)}.files`;

export const volumeAddressOf = (node: string): string => `${prefixOf(node)}.volume`;

const cacheAt = (self: string, below: string, settings: CacheSettings, lengthOf: (file: string) => number) =>
  component(self, cache, { self, below, cache: settings, lengthOf });

/** A node's volume, block servers and their caches, under the name `name`. */
export function blockStack(name: string, node: StorageNode, scheduling: Scheduling, admission?: Address<ToAdmission>) {
  const { raid, disks, driveBits, bits: capacityBits } = volumeOf(node);
  const components: Component[] = [];
  const behindCache = (self: string, below: string, settings: CacheSettings, bits: number) => {
    if (!hasCache(settings)) return below;
    components.push(cacheAt(self, below, settings, () => bits));
    return self;
  };
  const drives = Array.from({ length: disks }, (_, index) => `${name}.drive[${index}]`);
  components.push(...drives.map((address) => node.drive.componentAt(address, scheduling)));
  const blockServers = drives.map((drive) => behindCache(`${drive}.cache`, drive, node.caches.blocks, driveBits));
  const self = `${name}.volume`;
  const { spares, rebuildRate } = node.volume;
  components.push(
    component(self, volume, { self, raid, drives, blockServers, driveBits, spares, rebuildRate, admission }),
  );
  const top: Address<ToLayer> = behindCache(`${self}.cache`, self, node.caches.volume, capacityBits);
  return { components, top, capacityBits };
}

export const spaceOf = (node: StorageNode) =>
  spaceOn(volumeOf(node).bits, node.fs.layout, fixedRandom(`bunches of ${node.name}`));

/** The files that really lie on a node, under their names there. */
export const filesOn = (layout: StorageLayout, node: string, files: readonly StoredFile[]) =>
  files.map((file) => ({ ...file, ...whereIs(layout, file.node, file.path) })).filter((file) => file.node === node);

export function fileTableOf(layout: StorageLayout, node: StorageNode, files: readonly StoredFile[]): FileTable {
  const placing = {
    spread: node.fs.placement === "spread",
    alignBits: node.volume.stripe * volumeOf(node).raid.dataDisks,
    mostBits: node.fs.requests === "block" ? node.fs.blockGroup : Infinity,
  };
  return new FileTable(spaceOf(node), placing, filesOn(layout, node.name, files));
}

/** Every machine of the storage network. `watcher` is told of the health of its node's volume. */
export function storageHosts(
  layout: StorageLayout,
  scheduling: Scheduling,
  files: readonly StoredFile[],
  watcher?: { node: string; admission: Address<ToAdmission> },
): Host[] {
  const tables = new Map(layout.nodes.map((node) => [node.name, fileTableOf(layout, node, files)]));
  const tableOf = (node: string) => present(tables.get(node), "file table");
  const remote = layout.mounts.filter(({ node, server }) => node !== server);

  function hostOf(node: StorageNode): Host {
    const prefix = prefixOf(node.name);
    const blocks = blockStack(prefix, node, scheduling, watcher?.node === node.name ? watcher.admission : undefined);
    const local = { to: `${prefix}.fs`, chunkBits: Infinity };
    const mounts = layout.mounts
      .filter((mount) => mount.node === node.name)
      .map((mount) => ({ ...mount, ...(remote.includes(mount) ? { to: nfsEnds(mount).client } : local) }));
    const lengthOf = (file: string) => {
      const where = whereIs(layout, node.name, file);
      return tableOf(where.node).lengthOf(where.path);
    };
    const vfs = hasCache(node.caches.vfs) ? `${prefix}.vfs` : vfsOf(node.name);
    return {
      name: `${prefix} storage`,
      components: [
        ...(hasCache(node.caches.vfs) ? [cacheAt(vfsOf(node.name), vfs, node.caches.vfs, lengthOf)] : []),
        component(vfs, virtualFileSystem, { self: vfs, mounts: [{ ...local, path: "", exported: "" }, ...mounts] }),
        component(local.to, fileSystem, { self: local.to, table: tableOf(node.name), volume: blocks.top }),
        ...blocks.components,
      ],
    };
  }

  const network = { name: "Storage network", components: networkComponents(layout, remote) };
  return [...layout.nodes.map(hostOf), ...(remote.length > 0 ? [network] : [])];
}

const nfsEnds = ({ name, node, server }: Mount) => ({
  client: `${prefixOf(node)}.nfs.${name}`,
  server: `${prefixOf(server)}.nfsd.${name}`,
});

function networkComponents(layout: StorageLayout, mounts: readonly Mount[]): Component[] {
  const links = new Map<string, Component>();
  const routeOf = (from: string, to: string) =>
    routeBetween(layout, from, to).map(({ address, link: settings }) => {
      links.set(address, component(address, link, { self: address, link: settings }));
      return address;
    });
  const ends = mounts.flatMap((mount) => {
    const { client, server } = nfsEnds(mount);
    const calls = new Flow<NfsCall>(client, server, routeOf(mount.node, mount.server));
    const replies = new Flow<NfsReply>(server, client, routeOf(mount.server, mount.node));
    return [
      component(client, nfsClient, { calls }),
      component(server, nfsServer, { self: server, files: vfsOf(mount.server), replies }),
    ];
  });
  return [...ends, ...links.values()];
}
