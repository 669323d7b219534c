import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { REPLAY_RESULT, replayWriter } from "../../../../runtime/commands/replay/files.ts";
import { replay } from "../../../../runtime/commands/replay/replay.ts";
import { replayReport } from "../../../../runtime/commands/replay/report.ts";
import { summariseReplay } from "../../../../runtime/commands/replay/text.ts";
import { emptyScenario } from "../../../../runtime/scenario/empty-scenario.ts";
import { OutFolder } from "../../../../runtime/support/out-folder.ts";
import { traceOf } from "../../../../runtime/views/report/downsampled.ts";
import { TRACES } from "../../formats/io-trace/traces.ts";
import { scratchFolder } from "../../support/scratch.ts";

/** A millisecond for each 4 KiB, and nothing else. */
const DISK = ["rate=4096kB/s", "seek=0s", "rotation=0s", "writeFactor=1", "capacity=4MiB"];

async function replayed(text: string, ...set: string[]) {
  const scenario = await emptyScenario({ set: [...DISK.map((setting) => `Server.disk.${setting}`), ...set] });
  return replay(join(scratchFolder({ io: text }), "io"), scenario);
}

const millis = (seconds: Float64Array) => [...seconds].map((time) => Math.round(time * 1e5) / 100);

it.each(Object.entries(TRACES))("plays %s in bits ÷ rate", async (name, text) => {
  const { simulatedSeconds, issuedSeconds, result } = await replayed(text);
  expect(millis(simulatedSeconds)).toEqual([1, 2]);
  expect(millis(issuedSeconds)).toEqual([0, /measured/.test(name) ? 1 + 2 : 2]);
  expect(result.components[result.bottleneck ?? ""]?.bits).toBe(8 * (4096 + 8192));
});

it("compares with the measured times, which change nothing in the simulation", async () => {
  const { result } = await replayed("R Hit 0 8 4000 0\nR Hit 8 16 2000 0\n");
  expect(result.measured?.meanError).toBeCloseTo(1.5 / 3 - 1);
  expect(result.measured?.demeritSeconds).toBeCloseTo(Math.sqrt((1 + 4) / 2) / 1000, 6);
  expect(summariseReplay(result)[0]).toContain("50 % below the measured 3 ms");
  expect((await replayed("R Hit 0 8 1 0\nR Hit 8 16 1 0\n")).result.fingerprint).toBe(result.fingerprint);
});

it("queues on each device apart, and reports in the file's order where times step back", async () => {
  const { simulatedSeconds } = await replayed("0.5 0 8 8 1\n0 0 0 8 1\n0 1 0 8 1\n");
  expect(millis(simulatedSeconds)).toEqual([1.5, 1, 1]);
});

it("refuses a request past the end of the disk", async () => {
  await expect(replayed("0 0 8184 8 1\n1 0 8185 8 1\n")).rejects.toThrow(/io:2: .*sector 8,193 .* end of the disk/);
  const twoFiles = "fio version 2 iolog\na read 3000000 1\nb read 3000000 1\n";
  await expect(replayed(twoFiles)).rejects.toThrow(/io:3: .*Server has room for 1.19 MB/);
});

it("counts the requests that meet a failed drive", async () => {
  const { failed, result } = await replayed("0 0 0 8 1\n9 0 0 8 1\n9 1 0 8 1\n", "Fault.crash.at=5ms");
  expect([[...failed], result.failedRequests]).toEqual([[0, 1, 1], 2]);
});

it("saves a row for each request", async () => {
  const folder = scratchFolder({});
  const played = await replayed("7,=edit,0,Read,512,4096,30000\n");
  await replayWriter(new OutFolder(folder, REPLAY_RESULT), played.trace, await emptyScenario({}))(played);
  expect(readFileSync(join(folder, "requests.csv"), "utf8")).toBe(
    "line,target,operation,offsetBytes,bytes,issuedSeconds,serviceSeconds,failed,measuredSeconds\n" +
      "1,'=edit_0,read,512,4096,0,0.001,0,0.003\n",
  );
});

it("reports the trace's warnings, and draws only the requests that were measured", async () => {
  const events = [
    "0.000 1 D R 0 + 8 [x]",
    "0.005 0 C R 0 + 8 [0]",
    "1.000 1 D R 1000 + 8 [x]",
    "2.000 1 D D 5000 + 8 [x]",
  ];
  const { warnings, sections } = replayReport(
    await replayed(events.map((event, at) => `8,0 0 ${at} ${event}\n`).join("")),
  );
  expect(warnings.join()).toMatch(/discard/);
  expect(sections[0].traces.Measured).toEqual(traceOf([[0.005, 1]]));
});
