import { expect, test } from "vitest";
import { volumeScheduler } from "../../../../machines/storage/volume/scheduler.ts";
import { start } from "../../support.ts";
import { answer, request } from "../layers.ts";

test.each([
  ["fcfs", [1, 1, 1, 2]],
  ["round-robin", [1, 1, 2, 1]],
])("%s lets one request through at a time, in its order", (order, streams) => {
  const { send } = start(volumeScheduler, { self: "s", below: "v", order, depth: 1, capacityBits: 100 });
  const passed = [1, 1, 1, 2].flatMap((streamId, offset) => send(request(offset, 1, { streamId })));
  expect(passed).toHaveLength(1);
  for (const one of passed) passed.push(...send(answer(one)).filter(({ to }) => to === "v"));
  expect(passed.map(({ io }) => io.streamId)).toEqual(streams);
});
