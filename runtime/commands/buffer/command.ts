import { integer, number, rate, size, time } from "../../../machines/core/parameter.ts";

/** The options of `buffer` that take a value. The defaults are the case of Hong, Koo and Jeong. */
export const bufferOptions = {
  playingRate: rate("--playing-rate", {
    default: "10kB/s",
    min: "100bps",
    max: "10Tbps",
    help: "the rate at which data is played",
  }),
  incomingRate: rate("--incoming-rate", {
    default: "9.29kB/s",
    min: "100bps",
    max: "10Tbps",
    help: "the rate at which it comes",
  }),
  duration: time("--duration", { default: "98s", min: "1ms", max: "10d", help: "the playing time" }),
  delay: time("--delay", { default: "50ms", min: "0s", max: "1h", help: "the delivering time of a message, one way" }),
  defaultLevel: size("--default-level", { default: "1000B", min: "0B", help: "the fill below which play stops" }),
  bufferingTime: time("--buffering-time", {
    unset: "the formula's",
    min: "0s",
    max: "10d",
    help: "the simulated wait before play",
  }),
  normalSize: size("--normal-size", {
    unset: "room for the whole pre-roll",
    min: "0B",
    help: "the simulated room between the low and high levels",
  }),
  block: time("--block", { default: "10ms", min: "1us", max: "1h", help: "the playing time of a block" }),
  jitter: time("--jitter", { default: "0s", min: "0s", max: "1min", help: "the most that chance adds to the delay" }),
  loss: number("--loss", { default: "0", min: "0", max: "0.5", help: "the chance that a frame is lost" }),
  seed: integer("--seed", { default: "0", min: "0", help: "the seed of jitter and loss" }),
};
