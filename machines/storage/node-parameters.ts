import { choice, integer, namesIn, number, rate, type Settings, size, text, time } from "../core/parameter.ts";
import { cacheParametersOf } from "./cache/parameters.ts";
import { fileLayouts } from "./files/bunches.ts";

export const MAIN_SWITCH = "main";

const linkParametersOf = (prefix: string) => ({
  rate: rate(`${prefix}.rate`, {
    default: "10Gbps",
    min: "1kbps",
    help: "The bandwidth of the storage network's link, each way",
  }),
  delay: time(`${prefix}.delay`, { default: "20us", min: "0s", max: "1min", help: "The latency of that link" }),
  bitErrorRate: number(`${prefix}.bitErrorRate`, {
    default: "0",
    min: "0",
    max: "1e-4",
    help: "The chance that it corrupts a bit, whose frame is then sent again",
  }),
});

/** All of a node's storage but its drives. The media server is one node, and each `Node.NAME` another. */
export const nodeParametersOf = (prefix: string) => ({
  volume: {
    raid: choice(`${prefix}.volume.raid`, ["0", "1", "5", "6", "10"], { default: "0", help: "The RAID level" }),
    disks: integer(`${prefix}.volume.disks`, {
      unset: "the fewest for the level",
      min: "1",
      max: "256",
      help: "The number of drives",
    }),
    stripe: size(`${prefix}.volume.stripe`, {
      default: "256KiB",
      min: "512B",
      max: "1GiB",
      help: "The stripe unit (chunk size): what lies on one drive before the next takes over",
    }),
    spares: integer(`${prefix}.volume.spares`, {
      default: "1",
      min: "0",
      help: "Drives onto which failed ones are rebuilt",
    }),
    rebuildRate: rate(`${prefix}.volume.rebuildRate`, {
      default: "20MB/s",
      min: "1kbps",
      help: "The highest throughput at which a rebuild writes to its spare",
    }),
  },
  fs: {
    layout: choice(`${prefix}.fs.layout`, namesIn(fileLayouts), {
      default: "contiguous",
      help: "Contiguous extents, or the bunches and holes of that file system",
    }),
    placement: choice(`${prefix}.fs.placement`, ["spread", "packed"], {
      default: "spread",
      help: "Files lie all over the volume, or together at its fast edge",
    }),
    requests: choice(`${prefix}.fs.requests`, ["branch", "block"], {
      default: "branch",
      help: "One request to the volume per contiguous run, or per group of blocks",
    }),
    blockGroup: size(`${prefix}.fs.blockGroup`, { default: "4KiB", min: "512B", help: "The size of such a group" }),
  },
  caches: {
    vfs: cacheParametersOf(`${prefix}.vfs.cache`),
    volume: cacheParametersOf(`${prefix}.volume.cache`),
    blocks: cacheParametersOf(`${prefix}.blockServer.cache`),
  },
  switch: text(`${prefix}.switch`, {
    default: MAIN_SWITCH,
    help: "The switch of the storage network that it is plugged into",
  }),
  link: linkParametersOf(`${prefix}.link`),
});

export const switchParameters = {
  uplink: text("Switch.NAME.uplink", { default: MAIN_SWITCH, help: "The switch that this one is plugged into" }),
  link: linkParametersOf("Switch.NAME.link"),
};

export const mountParameters = {
  node: text("Mount.NAME.node", { default: "Server", help: "The node that mounts it" }),
  path: text("Mount.NAME.path", { unset: "/NAME", help: "The folder at which it appears" }),
  server: text("Mount.NAME.server", {
    unset: "none, which is an error",
    help: "The node that serves it: by NFS, unless it is the same",
  }),
  exported: text("Mount.NAME.export", { unset: "the same path", help: "The folder on that node" }),
  chunk: size("Mount.NAME.chunk", { default: "1MiB", min: "512B", help: "The most data in one NFS call" }),
};

export const filmStoreParameters = {
  path: text("Server.filmPath", {
    default: "/films",
    help: "The folder that holds the films; mount it to keep them on another node",
  }),
  budget: choice("Server.volume.budget", ["current", "degraded"], {
    default: "current",
    help: "Admission counts on the volume as it is now, or always as if one drive had failed",
  }),
};

export type NodeSettings = Settings<ReturnType<typeof nodeParametersOf>>;
export type StorageLinkSettings = NodeSettings["link"];
