import { choice, type Settings, time } from "../parameter.ts";

export const networkParameters = {
  type: choice("Network.type", ["ideal"], { default: "ideal", help: "The network between the server and its clients" }),
  delay: time("Network.delay", { default: "1ms", min: "0s", max: "1h", help: "The delay in each direction" }),
};

export type NetworkSettings = Settings<typeof networkParameters>;
