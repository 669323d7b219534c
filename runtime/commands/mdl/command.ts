import { integer, time } from "../../../machines/core/parameter.ts";

export const mdlOptions = {
  until: time("--until", {
    unset: "when nothing is left to do; live, $End or Ctrl-C",
    min: "1ns",
    max: "100d",
    help: "when to stop",
  }),
  cores: integer("--cores", {
    unset: "1; live, this computer's",
    min: "1",
    max: "1024",
    help: "the cores of each host",
  }),
  hopLimit: integer("--hop-limit", {
    default: "1000",
    min: "0",
    help: "deliveries of a message unless its Hop says; 0 is no limit",
  }),
  seed: integer("--seed", { default: "0", min: "0", help: "the seed of all random delays" }),
};
