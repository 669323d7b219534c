import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { percentilesOf } from "../../runtime/support/statistics.ts";
import { benchmark } from "../system/load-generator.ts";
import { atMost, type Check } from "./check.ts";

/** AnandTech's review of the Promise Pegasus2 M4: MB/s read and written, by RAID level. */
const PEGASUS = { 0: [481, 467], 5: [356, 356], 10: [408, 241] };

export const pegasus = (raid: number | string) => [
  ...["type = hdd", "capacity = 1TB", "rpm = 5400", "rate = 120MB/s", "cache = 8MB"].map(
    (line) => `Server.disk.${line}`,
  ),
  ...[`raid = ${raid}`, "disks = 4", "controller = hardware"].map((line) => `Server.volume.${line}`),
];

export async function* arrayChecks(): AsyncGenerator<Check> {
  for (const [raid, figures] of Object.entries(PEGASUS)) {
    for (const [write, expected] of figures.entries()) {
      const { megabytes } = await benchmark(pegasus(raid), {
        bytes: 2 ** 21,
        write: write === 1,
        seconds: 60,
        spanBytes: 8e9,
      });
      const name = `Pegasus2 M4, RAID ${raid}, ${write ? "writing" : "reading"}, MB/s`;
      yield { name, measured: megabytes, expected, tolerance: 0.15 * expected };
    }
  }
}

function jobsIn(folder: string) {
  return readdirSync(folder).map((file) => {
    const {
      jobs: [job],
      "global options": global,
    } = JSON.parse(readFileSync(join(folder, file), "utf8"));
    const { rw, bs, iodepth, numjobs = 1 } = { ...global, ...job["job options"] };
    const write = rw.includes("write");
    return {
      write,
      bytes: 1024 * Number.parseInt(bs, 10),
      depth: iodepth * numjobs,
      iops: job[write ? "write" : "read"].iops,
    };
  });
}

type Job = ReturnType<typeof jobsIn>[number];

const simulated = async (lines: string[], job: Job) =>
  (await benchmark(lines, { ...job, isRandom: true, seconds: 3000 / job.iops })).iops;

/** The three figures that a data sheet has, read off the measurements. */
function sheetOf(jobs: Job[], write: boolean, interfaceRate: number): string[] {
  const own = jobs.filter((job) => job.write === write);
  const small = own.filter(({ bytes }) => bytes === 4096);
  if (small.length === 0) return [];
  const large = own.filter(({ bytes }) => bytes > 4096).map(({ iops, bytes }) => iops * bytes);
  const way = write ? "write" : "read";
  return [
    `Server.disk.${way}Iops = ${Math.max(...small.map(({ iops }) => iops))}`,
    `Server.disk.${way}Latency = ${1 / small.find(({ depth }) => depth === 1).iops}s`,
    `Server.disk.${write ? "writeRate" : "rate"} = ${8 * (large.length > 0 ? Math.max(...large) : interfaceRate)}bps`,
  ];
}

export async function* queueChecks(dataFolder: string): AsyncGenerator<Check> {
  const reads = jobsIn(join(dataFolder, "fio/samsung-f1-hdd")).filter(({ write }) => !write);
  const [alone, queued] = [1, 32].map((wanted) => reads.find(({ depth }) => depth === wanted));
  for (const scheduler of ["fcfs", "scan-edf"]) {
    const lines = ["Server.disk.type = hdd", `Server.scheduler = ${scheduler}`];
    const gain = (await simulated(lines, queued)) / (await simulated(lines, alone));
    yield {
      name: `hdd under ${scheduler}: IOPS at depth 32 ÷ at depth 1`,
      measured: gain,
      expected: queued.iops / alone.iops,
      tolerance: 0.28,
    };
  }

  for (const device of ["980pro", "s4610", "mx200"]) {
    const jobs = jobsIn(join(dataFolder, "fio", device));
    const lines = ["Server.disk.type = ssd", ...[false, true].flatMap((write) => sheetOf(jobs, write, 550e6))];
    const errors = [];
    for (const job of jobs) errors.push(Math.abs((await simulated(lines, job)) / job.iops - 1));
    const { p50, max } = percentilesOf(errors);
    yield atMost(
      `${device}: median error in IOPS over ${jobs.length} jobs (the largest is ${max.toFixed(2)})`,
      p50,
      0.15,
    );
  }
}
