import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { summariseSweep } from "../../../../runtime/commands/sweep/text.ts";
import { type SweepOptions, sweep } from "../../../../runtime/index.ts";
import { ini, listedFilm, NODE_ARGS, simulate } from "../../../system/support.ts";
import { scenarioWith } from "../../../validation/scratch.ts";

const film = (scale: number) =>
  listedFilm(
    "news",
    Array.from({ length: 50 }, (_, at) => scale * (1 + (at % 7))),
  );
const studyFolder = () =>
  scenarioWith({
    "omnetpp.ini": ini("repeat = 3", "sim-time-limit = 10s", `Workload.clients = \${n=2,4}`),
    ...film(1e5),
  });
const storedIn = (out: string) => readdirSync(join(out, "runs")).filter((name) => name.endsWith(".json"));

async function counted(source: string, options: SweepOptions) {
  const reused: number[] = [];
  const result = await sweep(source, { jobs: 1, ...options, onProgress: (progress) => reused.push(progress.reused) });
  return { result, reused: reused.at(-1) };
}

test.concurrent("one job, two jobs, three shards and a single run agree", async () => {
  const [source, out] = [studyFolder(), scenarioWith({})];
  const shards = [0, 1, 2].map((index) => sweep(source, { out, jobs: 1, shard: `${index}/3` }));
  const [one, two] = await Promise.all([sweep(source, { jobs: 1 }), sweep(source, { jobs: 2 }), ...shards]);
  expect(readdirSync(out)).toEqual(["runs"]);
  expect(two).toEqual(one);
  expect(await counted(source, { out })).toEqual({ result: one, reused: 6 });
  const alone = await simulate(source, { set: ["Workload.clients=4"], seed: 2 });
  expect(one.points[1].runs[2].fingerprint).toBe(alone.fingerprint);
  expect(readFileSync(join(out, "points.csv"), "utf8")).toContain("\n1,3,4,admitted,4,4,4\n");
});

test.concurrent("a killed study goes on where it stopped", async () => {
  const [source, out] = [studyFolder(), scenarioWith({})];
  const set = ["sim-time-limit=15min"];
  const child = spawn(process.execPath, [...NODE_ARGS, "sweep", source, "--out", out, "--jobs", "1", "--set", ...set]);
  await vi.waitFor(() => expect(storedIn(out).length).toBeGreaterThan(1), { timeout: 50_000, interval: 5 });
  child.kill("SIGKILL");
  // The worker shares the parent's stderr, so this waits for its end too.
  await once(child, "close");
  const kept = storedIn(out).length;
  expect(kept).toBeLessThan(6);
  const [resumed, unbroken] = await Promise.all([counted(source, { out, set }), sweep(source, { set, jobs: 1 })]);
  expect(resumed).toEqual({ result: unbroken, reused: kept });
});

test.concurrent("only what is new, torn or changed is redone, and a bad point costs no other", async () => {
  const [source, out] = [studyFolder(), scenarioWith({})];
  await counted(source, { out });
  writeFileSync(join(out, "runs", storedIn(out)[0]), '{"format":1,');
  const { result, reused } = await counted(source, { out, set: ["repeat=4", `Workload.clients=\${2,-1,4}`] });
  expect(reused).toBe(5);
  expect(result.points.map(({ runs }) => runs.length)).toEqual([4, 0, 4]);
  expect(result.failures[0]).toMatchObject({ variables: { "Workload.clients": -1 }, badInput: true });
  for (const [name, text] of Object.entries(film(2e5))) writeFileSync(join(source, name), text);
  expect((await counted(source, { out })).reused).toBe(0);
});

test("refuses a foreign file and a shard with no folder", async () => {
  await expect(sweep(studyFolder(), { out: scenarioWith({ "runs.csv": "mine" }) })).rejects.toThrow("did not write");
  await expect(sweep(studyFolder(), { shard: "0/2" })).rejects.toThrow("--out");
});

test("the table leads with the worst run, and names each point's cause", async () => {
  const failing = [
    "Server.disk.type=ssd",
    "Server.volume.raid=5",
    "Fault.a.at=4s",
    "Fault.b.drive=1",
    `Fault.b.at=\${second=1h,5s}`,
  ];
  const result = await sweep(studyFolder(), { set: [...failing, "repeat=1", "Workload.clients=2"], jobs: 1 });
  expect([result.verdict, ...result.points.map(({ verdict }) => verdict)]).toEqual(["failed", "ok", "failed"]);
  const [first, , , , second] = summariseSweep(result);
  expect(first).toMatch(
    /^Failed: the volume .* failed at 5 s, and 2 of 2 streams were aborted.* That was at second=5s/,
  );
  expect(second).toMatch(/failed .*the volume .* 2 of 2 streams were aborted/);
});
