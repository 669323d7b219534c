import { choice, namesIn, type Settings, size, time } from "../parameter.ts";
import { diskParametersOf } from "./drive/parameters.ts";
import { diskSchedulers } from "./schedulers.ts";

export const schedulingParameters = {
  method: choice("Server.scheduler", namesIn(diskSchedulers), {
    default: "scan-edf",
    help: "The order in which a disk serves the requests that wait for it",
  }),
  quantum: time("Server.deadlineQuantum", {
    unset: "one disk round",
    min: "1ns",
    help: "How far SCAN-EDF may round or perturb a deadline: small is EDF, large is SCAN",
  }),
};

export const diskParameters = diskParametersOf("Server");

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
