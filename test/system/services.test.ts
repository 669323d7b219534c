import { expect, test } from "vitest";
import { scratchFolder } from "../runtime/support/scratch.ts";
import { constantFilm, infFile, ini, script, watch } from "./support.ts";

const run = (lines: string[], scripts: string[], files = {}) =>
  watch(
    scratchFolder({
      "omnetpp.ini": ini(...lines),
      ...Object.fromEntries(scripts.map((commands, id) => [`client${id}.cmd`, script(commands)])),
      ...files,
    }),
  );

const news = constantFilm("news", "1Mbps", "10s");

test("a film that ends lets the script go on, with every bit delivered", async () => {
  const { services, result } = await run([news], ["CONN_REQ 1; MS_PLAY 500 news; MS_END 1"]);
  expect(services).toMatchObject([{ blocks: 10, bits: 1e7, lateBlocks: 0 }]);
  expect(result.simulatedSeconds).toBeCloseTo(1 + 2 + 10 + 1, 1);
});

test("a stop and a resume neither skip nor repeat a block, nor read one twice", async () => {
  const { messages, result } = await run([news], ["CONN_REQ 1; MS_PLAY 4.3 news; MS_STOP 7; MS_PLAY 99 news"]);
  expect(messages("MS_DATPLA").map(({ block }) => block)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  expect(result.server.disk.readBits).toBe(1e7);
});

test("jumping stops at the film's ends", async () => {
  const commands =
    "CONN_REQ 1; MS_PLAY 3.5 news; MS_STOP 0; MS_FORWARD 3 99; MS_PLAY 50 news; MS_REWIND 3 99; MS_PLAY 3.5 news";
  const { messages } = await run([news], [commands]);
  expect(messages("MS_DATPLA").map(({ block }) => block)).toEqual([0, 1, 0, 1]);
});

test("forbidden orders are answered with a reason, and the script goes on", async () => {
  const commands = `MS_PLAY 1 news; CONN_REQ 1; CONN_REQ 1; MS_PLAY 1 nothing; MS_REC 1 news; MS_PLAY 3 news;
    MS_FORWARD 1 1; MS_PLAY 1 other; MS_WAIT 20; MS_END 1`;
  const { result, services } = await run([news, constantFilm("other", "1Mbps", "5s")], [commands]);
  expect(result.clients[0].errors.map(({ reason }) => reason)).toEqual([
    expect.stringContaining("not connected"),
    expect.stringContaining("connected already"),
    expect.stringContaining("no finished film"),
    expect.stringContaining("exists already"),
    expect.stringContaining("stopped"),
    expect.stringContaining("MS_END"),
  ]);
  expect(services.map(({ outcome }) => outcome)).toEqual(["error", "error", "error", "served", "error"]);
  expect(services[3].blocks).toBe(10);
});

test("admission fills the paper's D_max exactly, and a full round is not overloaded", async () => {
  // (1 s − 0.1 s − n · 0.05 s) · 10 Mbit/s ≥ n · 1 Mbit holds up to n = 6.
  const disk = ["Server.disk.rate = 10Mbps", "Server.disk.seek = 0.1", "Server.disk.rotation = 0.05"];
  const { result } = await run([news, ...disk], Array(8).fill("CONN_REQ 0.5; MS_PLAY 20 news"));
  expect(result.server).toMatchObject({ admitted: 6, rejected: 2, overloadedRounds: 0 });
});

test("memory limits the streams too", async () => {
  // A FIFO holds a round and the two rounds of lead: 3 Mbit.
  const { services } = await run([news, "Server.memory = 7Mb"], Array(3).fill("CONN_REQ 1; MS_PLAY 5 news"));
  expect(services.map(({ reason }) => reason)).toEqual([null, null, expect.stringContaining("memory")]);
});

test("clients share a copy from tape, and it outlives them", async () => {
  const scripts = ["CONN_REQ 1; MS_PLAY 1 old; DISC_REQ 60", "CONN_REQ 1.5; MS_PLAY 1 old; DISC_REQ 1"];
  const { result } = await run([constantFilm("old", "1Mbps", "100s", "tape")], scripts);
  expect(result.server).toMatchObject({
    copies: { started: 1, finished: 1 },
    tape: { readBits: 1e8 },
    reservedStreams: 0,
  });
});

test("a play is refused when its copy does not fit", async () => {
  const { services, result } = await run([constantFilm("old", "2Mbps", "9s", "tape")], ["CONN_REQ 1; MS_PLAY 9 old"]);
  expect(services).toMatchObject([{ outcome: "rejected", reason: expect.stringContaining("copying old") }]);
  expect(result.server.reservedStreams).toBe(0);
});

test("waiting behind a slow copy is staging, not lateness", async () => {
  const lines = [constantFilm("old", "1Mbps", "20s", "tape"), "CopySpeed = 0.5"];
  const { services } = await run(lines, ["CONN_REQ 1; MS_PLAY 200 old"]);
  expect(services).toMatchObject([{ blocks: 20, lateBlocks: 0 }]);
  expect(services[0].stagingSeconds).toBeGreaterThan(20);
});

test("a full disk evicts the least recently used idle film, archiving it first", async () => {
  const lines = [news, constantFilm("sport", "1Mbps", "10s"), "Server.disk.capacity = 22Mb", "ResourceMax = 200"];
  const commands = "CONN_REQ 1; MS_PLAY 3 news; MS_END 3; MS_REC 30 talk; MS_END 5; MS_PLAY 40 sport";
  const { facts, services, result } = await run(lines, [commands], { "talk.inf": infFile({ blocks: 10 }) });
  expect(facts("evicted").map(({ film }) => film)).toEqual(["sport", "news"]);
  expect(result.server.tape).toEqual({ writtenBits: 2e7, readBits: 1e7 });
  expect(services.map(({ blocks }) => blocks).slice(1)).toEqual([10, 10]);
});

test("a recording is refused when neither disk nor tape has room", async () => {
  const lines = [news, "Server.disk.capacity = 11Mb", "Server.tape.capacity = 1Mb"];
  const { services } = await run(lines, ["CONN_REQ 1; MS_REC 5 talk"], { "talk.inf": infFile() });
  expect(services).toMatchObject([{ outcome: "rejected", reason: expect.stringContaining("full") }]);
});

test("another client does not change the block sizes that one gets", async () => {
  const files = { "disc/disc.dir": "a\nb", "disc/a.inf": infFile(), "disc/b.inf": infFile() };
  const sizes = async (scripts) =>
    (await run([], scripts, files))
      .messages("MS_DATPLA")
      .filter(({ to }) => to === "Client[0]")
      .map(({ bits }) => bits);
  expect(await sizes(["CONN_REQ 1; MS_PLAY 20 a", "CONN_REQ 0; MS_PLAY 9 b"])).toEqual(
    await sizes(["CONN_REQ 1; MS_PLAY 20 a"]),
  );
});
