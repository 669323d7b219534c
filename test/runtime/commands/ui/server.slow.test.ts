import { once } from "node:events";
import { readdirSync, symlinkSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { WebSocket } from "ws";
import { ini } from "../../../system/support.ts";
import { scenarioWith } from "../../../validation/scratch.ts";
import { connect, startWorkbench } from "./support.ts";

const TRACE = "time [ms], size [bytes]\n0, 9000\n40, 9000\n80, 9000\n";
const STREAMS = ["Streams.a.count = 2", "Streams.a.bitRate = 1Mbps"];
let [workbench, folder, page] = [];

beforeAll(async () => {
  const root = scenarioWith({
    "secret.csv": TRACE,
    "secret.ini": "Secret words",
    "work/own.csv": TRACE,
    "work/list.m3u8": "#EXTM3U\n#EXT-X-VERSION:3\n../secret.csv\n",
  });
  folder = join(root, "work");
  symlinkSync(join(root, "secret.csv"), join(folder, "link.csv"));
  workbench = await startWorkbench(folder);
  page = await connect(workbench.address);
});
afterAll(() => workbench.stop());

const statusOf = async (address: string, headers = {}) =>
  (await once(get(address, { headers }), "response"))[0].resume().statusCode;

test("it needs its token, its own host and its own origin", async () => {
  const { address } = workbench;
  expect(address).toMatch(/^http:\/\/127\.0\.0\.1:/);
  const statuses = [
    statusOf(address),
    statusOf(address.replace(/\?.*/, "")),
    statusOf(`${address}x`),
    statusOf(address, { host: "other.example" }),
    statusOf(address.replace("/?", "/own.csv?")),
  ];
  expect(await Promise.all(statuses)).toEqual([200, 403, 403, 403, 404]);
  for (const [to, origin] of [
    [address, "http://other.example"],
    [address.replace(/\?.*/, ""), undefined],
  ]) {
    const [error] = await once(new WebSocket(to.replace("http", "ws"), { origin }), "error");
    expect(error.message).toMatch(/403/);
  }
});

test.each(["x".repeat(300_000), '{"type":"plan"}'])(
  "it drops a page that sends too much, or nonsense (%#)",
  async (text) => {
    const { socket } = await connect(workbench.address);
    socket.send(text);
    expect([1003, 1009]).toContain((await once(socket, "close"))[0]);
  },
);

test.each([
  'Film.f.source = "../secret.csv"',
  'Film.f.source = "link.csv"',
  'Film.f.source = "../*.csv"',
  'Film.f.source = "l*.csv"',
  'Film.f.source = "list.m3u8"',
  "include ../secret.ini",
  'Server.RootDir = ".."',
])("it refuses %s as outside its folder", async (line) => {
  const { mistakes } = await page.ask("plan", ini(line, ...STREAMS), "refused", "answer");
  expect(JSON.stringify(mistakes)).toMatch(/outside the folder/);
  expect(JSON.stringify(mistakes)).not.toMatch(/Secret words/);
});

test("a pattern's alternatives do not climb out of the folder", async () => {
  const { mistakes } = await page.ask("plan", ini('Film.f.source = "{..,x}/*.csv"', ...STREAMS), "refused", "answer");
  expect(mistakes[0].text).toMatch(/no file matches/);
});

test("it reads its own files, names a mistake's line, and writes nothing", async () => {
  const { answer } = await page.ask(
    "plan",
    ini('Film.f.source = "own.csv"', "Streams.a.count = 2", "Streams.a.film = f"),
    "refused",
    "answer",
  );
  expect(answer.fits).toBe(true);
  expect((await page.ask("plan", ini(...STREAMS, "Network.rate = fast"), "refused")).mistakes).toMatchObject([
    { line: 4 },
  ]);
  expect(readdirSync(folder)).toEqual(["link.csv", "list.m3u8", "own.csv"]);
});

test("a new question ends a run that would never end", async () => {
  await page.ask("run", ini(...STREAMS, "sim-time-limit = 10d"), "frame");
  expect((await page.ask("plan", ini(...STREAMS), "answer")).answer.fits).toBe(true);
});
