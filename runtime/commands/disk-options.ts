import { size, time } from "../../machines/core/parameter.ts";
import { declaredOption } from "./options.ts";

/** For the commands that touch a real disk. */
export const fileSizeOption = declaredOption(
  size("--size", {
    default: "4GiB",
    min: "16MiB",
    max: "100TB",
    help: "the size of the test data, which should exceed every cache of the storage",
  }),
);

export const measureTimeOption = declaredOption(
  time("--duration", { default: "100s", min: "1s", max: "1d", help: "the time for all jobs of --measure" }),
);
