import { choice, namesIn, time } from "../core/parameter.ts";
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
