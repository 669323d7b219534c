import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test, vi } from "vitest";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { NODE_ARGS } from "./support.ts";

test("Ctrl-C ends a run with its results so far, marked as partial", async () => {
  const out = scratchFolder({});
  const run = spawn(process.execPath, [...NODE_ARGS, "outage", "--set", "sim-time-limit=90d", "--out", out]);
  const sizeOf = (name) => statSync(join(out, name), { throwIfNoEntry: false })?.size ?? 0;
  // The time series have begun to fill their file.
  await vi.waitUntil(() => readdirSync(out).some((name) => sizeOf(name) > 0), { timeout: 50_000 });
  run.kill("SIGINT");
  const [printed, [status]] = await Promise.all([text(run.stdout), once(run, "exit")]);

  expect(status).toBe(130);
  expect(printed).toMatch(/^Partial result, interrupted at .* 4 streams served/);
  const { partial, server, simulatedSeconds } = JSON.parse(readFileSync(join(out, "result.json"), "utf8"));
  expect(partial).toBe(true);
  expect(server.playedBlocks / simulatedSeconds).toBeCloseTo(4, 0);
  expect(readdirSync(out).filter((name) => name.endsWith(".tmp"))).toEqual([]);
});
