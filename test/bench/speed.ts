import { ini, NODE_ARGS } from "../system/support.ts";
import { atLeast, atMost, type Check } from "../validation/check.ts";
import { scenarioWith } from "../validation/scratch.ts";
import { BUILT, build, median, medianRun, REPEATS, timed } from "./measure.ts";
import { buildRelease, buildSimGrid } from "./peers.ts";
import { LOADS, manyStreams, TINY } from "./streams.ts";

/** By then every client is playing. */
const CONNECTED = 4;

const tell = (name: string, value: number, unit: string) =>
  console.log(`      ${name}: ${value.toLocaleString("en-US", { maximumSignificantDigits: 3 })} ${unit}`);

const run = (args: readonly string[], scenario: string) => medianRun([...args, scenario]);

/** Stream-hours a second. The difference between a short and a long run leaves out start-up and connecting. */
function speedOf(timeOf: (seconds: number) => number, streams: number, seconds: number): number {
  const [short, long] = [CONNECTED, CONNECTED + seconds].map((length) =>
    median(Array.from({ length: REPEATS }, () => timeOf(length))),
  );
  return (streams * seconds) / 3600 / (long - short);
}

/** This tree beside the release and SimGrid. */
export async function* speedBench(): AsyncGenerator<Check> {
  build();
  const [release, simGrid] = [buildRelease(), buildSimGrid()];
  function compare({ name, streams, drives, bitRate, scenarioOf, seconds }) {
    const timers = [
      ...[BUILT, release].map((args) => (length) => timed([...args, scenarioOf(streams, length)]).seconds),
      (length) => simGrid(streams, length, drives, bitRate),
    ];
    const [ours, released, peer] = timers.map((timeOf, index) => speedOf(timeOf, streams, seconds[index]));
    console.log(
      `      ${name}: ${[ours, released, peer].map((speed) => speed.toPrecision(3)).join(", ")} stream-hours a second (this tree, the release, SimGrid)`,
    );
    return { toRelease: ours / released, toPeer: ours / peer };
  }
  yield atLeast("the NAS, relative to the release", compare(LOADS.nas).toRelease, 15);
  yield atLeast("the local RAID, relative to the release", compare(LOADS.raid).toRelease, 4);
  compare(LOADS.few);
  yield atLeast("1,000 streams, relative to SimGrid", compare(LOADS.some).toPeer, 1);
  yield atLeast("5,000 streams, relative to SimGrid", compare(LOADS.many).toPeer, 2 / 3);
}

/** Whole runs, with their start-up. */
export async function* runBench(): AsyncGenerator<Check> {
  build();
  const cameras = timed([...BUILT, "cameras", "--set", "sim-time-limit=1h"]);
  yield atMost("an hour of 200 cameras: seconds", cameras.seconds, 30);
  yield atMost("an hour of 200 cameras: MB", cameras.megabytes, 500);
  for (const [name, args] of Object.entries(TINY))
    yield atMost(`${name}: seconds`, medianRun([...BUILT, ...args]).seconds, 2);

  const [minute, tenMinutes] = [60, 600].map((seconds) => timed([...BUILT, manyStreams(1000, seconds)]));
  yield atMost("ten times as long: time", tenMinutes.seconds / minute.seconds, 11);
  yield atMost("ten times as long: memory", tenMinutes.megabytes / minute.megabytes, 1.3);
  yield atMost("MB at 1,000 streams", tenMinutes.megabytes, 500);
  tell("5,000 streams", timed([...BUILT, manyStreams(5000, 20)]).megabytes, "MB");
  const withTsx = (way: string[], seconds: number) =>
    speedOf((length) => timed([...NODE_ARGS, ...way, manyStreams(1000, length)]).seconds, 1000, seconds);
  const [fast, plain] = [withTsx([], 200), withTsx(["--reference"], 20)];
  tell("1,000 streams under tsx", fast, "stream-hours a second");
  yield atLeast("speed relative to --reference, at 1,000 streams", fast / plain, 5);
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
