import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  // By default vitest leaves one core idle, which on two is half the machine.
  test: { include: ["test/**/*.test.ts"], testTimeout: 60_000, isolate: false, maxWorkers: availableParallelism() },
});
