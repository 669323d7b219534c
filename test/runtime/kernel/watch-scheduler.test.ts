import { bufferTime, filter, interval } from "rxjs";
import { expect, test } from "vitest";
import { simulate } from "../../../runtime/index.ts";

const studio = {
  "Film.a.bitRate": "1Mbps",
  "Film.a.duration": "1min",
  "Workload.clients": 3,
  "sim-time-limit": "10.5s",
};

test("a watcher's windows follow simulated time, in milliseconds", async () => {
  const counts: number[] = [];
  await simulate(studio, {
    watch: ({ messages, scheduler }) =>
      messages
        .pipe(
          filter(({ message }) => message.type === "DATA"),
          bufferTime(2000, scheduler),
        )
        .subscribe(({ length }) => counts.push(length)),
  });
  // Each of three viewers gets a block a second, after two disk rounds of reading ahead.
  expect(counts.slice(0, 5)).toEqual([0, 6, 6, 6, 6]);
});

test("a watcher's timer that never ends changes nothing, and keeps no run going", async () => {
  let ticks = 0;
  const set = { "sim-time-limit": "1d" };
  const watched = await simulate("fixture", {
    set,
    watch: ({ scheduler }) => interval(1000, scheduler).subscribe(() => ticks++),
  });
  expect(watched).toEqual(await simulate("fixture", { set }));
  expect(ticks).toBe(Math.floor(watched.simulatedSeconds));
});
