import { integer, number, time } from "../../../machines/core/parameter.ts";

export const runOptions = {
  replayFrom: time("--replay-from", {
    default: "0s",
    min: "0s",
    max: "100d",
    help: "where the report's replay begins",
  }),
  speed: number("--speed", { default: "1", min: "1e-9", max: "1e9", help: "inspect: simulated seconds a second" }),
  port: integer("--port", { unset: "a free one", min: "1", max: "65535", help: "inspect: the port on 127.0.0.1" }),
};
