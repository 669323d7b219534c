import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ini, NODE_ARGS } from "../system/support.ts";
import { atLeast, atMost, type Check } from "../validation/check.ts";
import { scenarioWith } from "../validation/scratch.ts";
import { BUILT, build, median, medianRun, REPEATS } from "./measure.ts";
import { manyStreams } from "./streams.ts";

const path = (name: string) => fileURLToPath(new URL(name, import.meta.url));

const WAYS = { tsx: NODE_ARGS, built: BUILT, reference: [...NODE_ARGS, "--reference"] };
const STREAM_SECONDS = { tsx: 300_000, built: 300_000, reference: 25_000 };
/** By then every client is playing. */
const CONNECTED = 4;

const tell = (name: string, value: number, unit: string) =>
  console.log(`      ${name}: ${value.toLocaleString("en-US", { maximumSignificantDigits: 3 })} ${unit}`);

function run(args: readonly string[], scenario: string) {
  const { stdout, ...cost } = medianRun([...args, scenario]);
  return { ...cost, messages: Number(/([\d,]+) messages, fingerprint/.exec(stdout)?.[1].replaceAll(",", "")) };
}

/** The difference between a short and a long run leaves out start-up and connecting. */
function steady(way: keyof typeof WAYS, streams: number) {
  const lengths = [CONNECTED, CONNECTED + STREAM_SECONDS[way] / streams];
  const [short, long] = lengths.map((seconds) => run(WAYS[way], manyStreams(streams, seconds)));
  const rate = (long.messages - short.messages) / (long.seconds - short.seconds);
  tell(`${way}, ${streams} streams`, rate, "messages a second");
  tell(
    `${way}, ${streams} streams`,
    STREAM_SECONDS[way] / 3600 / (long.seconds - short.seconds),
    "stream-hours a second",
  );
  return { rate, short, long };
}

function simpy(streams: number): number {
  const args = [path("chain.py"), String(streams), String(30_000 / streams)];
  const hops = median(Array.from({ length: REPEATS }, () => Number(execFileSync("/usr/bin/python3", args))));
  tell(`SimPy, ${streams} streams`, hops, "hops a second");
  return hops;
}

export async function* speedBench(): AsyncGenerator<Check> {
  build();
  const [few, some, many] = [100, 1000, 5000].map((streams) => ({
    tsx: steady("tsx", streams),
    built: steady("built", streams),
    reference: steady("reference", streams),
    simpy: simpy(streams),
  }));
  yield atLeast("speed relative to --reference, at 1,000 streams", some.tsx.rate / some.reference.rate, 5);
  yield atLeast("speed relative to SimPy, at 1,000 streams", some.tsx.rate / some.simpy, 1.5);
  yield atMost("time per message at 5,000 streams, relative to 100 streams", few.tsx.rate / many.tsx.rate, 2.5);

  const alone = run(NODE_ARGS, manyStreams(1, CONNECTED)).seconds;
  const [thousand, fiveThousand] = [some, many].map(({ tsx }) => tsx.short.seconds - alone);
  tell("connecting 1,000 clients", thousand, "s");
  yield atMost("time to connect 5,000 clients, relative to 1,000", fiveThousand / thousand, 8);

  const [minute, tenMinutes] = [60, 600].map((seconds) => run(NODE_ARGS, manyStreams(1000, seconds)));
  yield atMost("ten times as long: time", tenMinutes.seconds / minute.seconds, 11);
  yield atMost("ten times as long: memory", tenMinutes.megabytes / minute.megabytes, 1.3);
  yield atMost("MB at 1,000 streams", tenMinutes.megabytes, 500);
  tell("5,000 streams", many.tsx.long.megabytes, "MB");

  for (const [fixture, limit] of [
    ["raid-failure", "5min"],
    ["shared-medium", "1min"],
  ]) {
    const { messages, seconds } = run([...NODE_ARGS, "--set", `sim-time-limit=${limit}`], fixture);
    tell(`${fixture} for ${limit}, with start-up`, messages / seconds, "messages a second");
  }
  tell("the paper's scenario under tsx", run(NODE_ARGS, "fixture").seconds, "s");
  yield atMost("the paper's scenario, built: seconds", run(BUILT, "fixture").seconds, 0.5);
}

/** The same streams with and without TCP: many on a local network, and a few on a long fat link. */
export async function* tcpBench(): AsyncGenerator<Check> {
  build();
  for (const [count, bitRate, rate, delay] of [
    [1000, "4Mbps", "10Gbps", "1ms"],
    [100, "737Mbps", "100Gbps", "1ms"],
    [16, "492Mbps", "10Gbps", "20ms"],
  ]) {
    const lines = [
      `Streams.a.count = ${count}`,
      `Streams.a.bitRate = ${bitRate}`,
      `Network.rate = ${rate}`,
      `Network.delay = ${delay}`,
    ];
    const disk = ["Server.disk.rate = 200Gbps", "Server.disk.rotation = 1us", `sim-time-limit = ${100_000 / count}s`];
    const scenario = scenarioWith({ "omnetpp.ini": ini(...lines, ...disk) });
    const [without, withTcp] = ["reliable", "tcp"].map(
      (transfer) => run([...BUILT, "--set", `Network.transfer=${transfer}`], scenario).seconds,
    );
    yield atMost(`${count} streams of ${bitRate} on ${rate}: time with TCP, relative to without`, withTcp / without, 2);
  }
}
