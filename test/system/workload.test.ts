import { expect, test } from "vitest";
import { loadScenario } from "../../runtime/scenario/load.ts";
import { studioOf } from "../../runtime/simulation/studio.ts";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { constantFilm, ini, listedFilm, simulate, sum, watch } from "./support.ts";

const scenario = (...lines: string[]) => scratchFolder({ "omnetpp.ini": ini(...lines) });
const films = [constantFilm("a", "1Mbps", "5s"), constantFilm("b", "1Mbps", "7s")];

test("a fixed population gets the films in turn, and plays them round and round without a gap", async () => {
  const { services, messages } = await watch(
    scenario(...films, "Workload.clients = 3", "Workload.start = beginning", "sim-time-limit = 14.5s"),
  );
  expect(services.map(({ film, lateBlocks }) => [film, lateBlocks])).toEqual([
    ["a", 0],
    ["b", 0],
    ["a", 0],
  ]);
  expect(messages("MS_DATPLA", 1).map(({ block }) => block)).toEqual([0, 1, 2, 3, 4, 0, 1, 2, 3, 4, 0, 1, 2]);
});

test("a generated workload needs a time limit", async () => {
  await expect(simulate(scenario(...films, "Workload.clients = 3"))).rejects.toThrow(
    /omnetpp\.ini:8: .*sim-time-limit/,
  );
});

test("open arrivals have the stated rate, popularity, holding time and share of recordings", async () => {
  const lines = [
    "Workload.interarrival = 1s",
    "Workload.holding = 20s",
    "Workload.zipf = 2",
    "Workload.recordShare = 0.3",
  ];
  const { clients } = studioOf(await loadScenario(scenario(...films, ...lines, "sim-time-limit = 10000s")));
  const commands = clients.flatMap(({ script }) => script);
  const plays = commands.filter(({ verb }) => verb === "MS_PLAY");
  // Each is allowed about four standard deviations.
  expect(Math.abs(commands.filter(({ verb }) => verb === "CONN_REQ").length - 10_000)).toBeLessThan(400);
  expect(Math.abs(plays.length - 7000)).toBeLessThan(340);
  expect(Math.abs(plays.filter(({ film }) => film === "a").length / plays.length - 0.8)).toBeLessThan(0.02);
  expect(Math.abs(sum(plays.map(({ hold }) => hold)) / plays.length / 1e9 - 20)).toBeLessThan(1);
});

test("a refused arrival counts once, however many stops it had in mind", async () => {
  const lines = [
    "Workload.interarrival = 2s",
    "Workload.holding = 30s",
    "Workload.stopInterval = 4s",
    "Workload.pause = 1s",
  ];
  const { result, messages } = await watch(
    scenario(...films, ...lines, "Workload.recordShare = 0.2", "sim-time-limit = 200s"),
  );
  const { admitted, rejected, errors, blockingProbability } = result.server;
  expect(Math.min(rejected, messages("CLT_CMDFWD").length, messages("CLT_CMDREW").length)).toBeGreaterThan(5);
  expect({ arrivals: admitted + rejected, errors }).toEqual({ arrivals: messages("MS_CONACK").length, errors: 0 });
  expect(blockingProbability).toBe(rejected / (admitted + rejected));
});

test("the warm-up is left out of rounds and utilisation", async () => {
  const lines = ["Workload.clients = 4", "sim-time-limit = 30s", "warmup-period = 10s"];
  const { server } = await simulate(scenario(...films, ...lines));
  expect(server).toMatchObject({ rounds: 20, meanStreams: 4, playedBlocks: 80 });
  expect(server.utilisation).toBeCloseTo(0.01 + 4 * (0.004 + 1 / 9), 6);
});

test("a premiere breaks the promise and says why; the same crowd at random places keeps it", async () => {
  expect((await simulate("premiere")).warnings).toEqual([expect.stringContaining("same part of one film")]);
  expect((await simulate("premiere", { set: ["Workload.start=random"] })).warnings).toEqual([]);
});

test("GCTL starves a client only if its lead is cut, and then says so", async () => {
  const lines = [
    "Server.retrieval = gctl",
    "ClientServiceRound = 8s",
    "Workload.clients = 1",
    "Workload.start = beginning",
  ];
  const folder = scratchFolder({
    "omnetpp.ini": ini(...lines, "sim-time-limit = 60s"),
    ...listedFilm("cut", [...Array(8).fill(1e6), 9e6, ...Array(7).fill(1e5)]),
  });
  expect((await simulate(folder)).server).toMatchObject({ lateBlocks: 0, starvedBlocks: 0 });
  const { server, warnings } = await simulate(folder, { set: ["Server.gctl.lead=0"] });
  expect(server.starvedBlocks).toBeGreaterThan(0);
  expect(server).toMatchObject({ lateBlocks: server.starvedBlocks, overloadedRounds: 0 });
  expect(warnings).toEqual([expect.stringContaining("starved")]);
});
