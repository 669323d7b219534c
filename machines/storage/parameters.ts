import { choice, namesIn, number, rate, type Settings, size, time } from "../parameter.ts";
import { diskSchedulers } from "./schedulers.ts";

export const schedulingParameters = {
  method: choice("Server.scheduler", namesIn(diskSchedulers), {
    default: "scan-edf",
    help: "The order in which a disk serves the requests that wait for it",
  }),
  quantum: time("Server.deadlineQuantum", {
    unset: "one disk round",
    min: "1ns",
    help: "SCAN-EDF rounds deadlines down to a multiple of this: small is EDF, large is SCAN",
  }),
};

export const diskParameters = {
  type: choice("Server.disk.type", ["simple"], { default: "simple", help: "The kind of disk" }),
  resourceMax: number("Server.ResourceMax", {
    aliases: ["ResourceMax", "Server.BandwidthMax", "BandwidthMax"],
    default: "90",
    min: "0.01",
    help: "The simple disk's rate in cells of 100 kbit/s",
  }),
  rate: rate("Server.disk.rate", { unset: "from Server.ResourceMax", min: "1kbps", help: "The disk's transfer rate" }),
  seek: time("Server.disk.seek", { default: "10ms", min: "0s", help: "The simple disk's seeking, once a round" }),
  rotation: time("Server.disk.rotation", {
    default: "4ms",
    min: "0s",
    help: "The simple disk's rotational delay, once a request",
  }),
  writeFactor: number("Server.disk.writeFactor", {
    default: "1.1",
    min: "0.01",
    max: "1000",
    help: "How many times longer the simple disk takes to write a bit than to read it",
  }),
  capacity: size("Server.disk.capacity", { unset: "unlimited", min: "1B", help: "The room for films on disk" }),
};

export const tapeParameters = {
  access: time("Server.tape.access", {
    default: "3s",
    min: "0s",
    help: "The time that the simple tape takes to reach a film",
  }),
  capacity: size("Server.tape.capacity", { unset: "unlimited", min: "0B", help: "The room for films on tape" }),
};

export type SchedulingSettings = Settings<typeof schedulingParameters>;
export type DiskSettings = Settings<typeof diskParameters>;
export type TapeSettings = Settings<typeof tapeParameters>;
