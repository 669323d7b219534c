import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { simulate } from "../../../../runtime/index.ts";
import { scratchFolder } from "../../support/scratch.ts";

const studio = {
  'Film."=1+1".bitRate': "1Mbps",
  'Film."=1+1".duration': "1min",
  "Workload.clients": 12,
  "Network.delay": "100ns",
  "sim-time-limit": "10s",
};

async function saved(set = {}, files = {}) {
  const out = scratchFolder(files);
  const result = await simulate(studio, { set, out, seed: 5 });
  return { result, out, lines: (name: string) => readFileSync(join(out, name), "utf8").split("\n") };
}

test("every file has the run's figures, and a film named =1+1 stays text", async () => {
  const { result, lines } = await saved();
  expect(JSON.parse(lines("result.json").join(""))).toEqual(result);
  expect(result).toMatchObject({ seed: 5, configuration: { "Server.CopySpeed": "5", "Workload.clients": "12" } });
  expect(lines("services.csv")[1]).toMatch(/^0,1,'=1\+1,play,served,/);
  expect(lines("scalars.csv")).toContain(`Server,disk.readBits,${result.server.disk.readBits},b`);
  expect(lines("result.sca")).toEqual(
    expect.arrayContaining(["scalar Server admitted 8", "attr seedset 5", 'config "Film.\\"=1+1\\".bitRate" 1Mbps']),
  );
  expect(lines("result.sca").slice(0, 2)).toEqual(["version 3", lines("result.vec")[1]]);
});

test("vectors are declared before their rows, which have plain times and add up to the result", async () => {
  const { result, lines } = await saved({ "Output.vectors": "Client[1], Server.admission" });
  const [names, totals] = [new Map(), {}];
  for (const line of lines("result.vec")) {
    const [first, ...rest] = line.split(/\s/);
    if (first === "vector") names.set(rest[0], `${rest[1]} ${rest[2]}`);
    if (!/^\d/.test(first)) continue;
    expect(rest[1]).toMatch(/^\d+(\.\d+)?$/);
    totals[names.get(first)] = (totals[names.get(first)] ?? 0) + Number(rest[2]);
  }
  expect(totals).toEqual({
    "Server.admission streams": 36,
    "Client[1].playout blockBits": result.clients[1].services[0].bits,
    "Client[1].playout fillBits": 0,
  });
  expect(lines("result.vec").at(-1)).toBe("");
});

test("a second run replaces ours, but never a file that is not", async () => {
  const { out } = await saved();
  await simulate(studio, { out, seed: 6 });
  expect(JSON.parse(readFileSync(join(out, "result.json"), "utf8")).seed).toBe(6);
  const theirs = scratchFolder({ "scalars.csv": "my,own,table\n" });
  await expect(simulate(studio, { out: theirs })).rejects.toThrow(/did not write this file/);
  expect(readdirSync(theirs).filter((name) => !name.startsWith("."))).toEqual(["scalars.csv"]);
});

test("a user's own policies are the ones that run", async () => {
  const asked = new Set();
  const policies = {
    admission: ({ terms }) => terms[0].count <= 3,
    retrieval: () => ({ blocks: 2, reads: 2 }),
    scheduler: (queue) => {
      asked.add(queue.length);
      return queue.toReversed();
    },
  };
  expect((await simulate(studio, { policies })).server).toMatchObject({ admitted: 3, lateBlocks: 0 });
  expect(asked).toEqual(new Set([3]));
});
