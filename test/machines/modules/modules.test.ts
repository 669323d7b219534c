import { expect, test } from "vitest";
import { cpu } from "../../../machines/modules/cpu.ts";
import { scriptedModule } from "../../../machines/modules/module.ts";
import { s, start } from "../support.ts";

const processor = () => start(cpu, { cores: 1, quantum: s(0.01), perMessage: s(0.001), perBit: 1e-6 });
const request = (job: string, seconds: number) => ({ type: "CPU_REQUST", job, time: s(seconds), replyTo: "module" });
const finishes = (sent) => sent.map(({ job, type, at }) => [job ?? type, Math.round(at / 1e6)]);

test("a short job takes its turn before a long one ends", () => {
  const { send, wait } = processor();
  send(request("long", 0.1), request("short", 0.015));
  expect(finishes(wait(1))).toEqual([
    ["short", 35],
    ["long", 115],
  ]);
});

test("the managers' messages keep their order, each after its own cost", () => {
  const { send, wait } = processor();
  const diverted = (message) => ({ type: "BUS_DIVERTED", from: "a", to: "b", message });
  send(diverted({ type: "BIG", bits: 5000 }), diverted({ type: "SMALL" }));
  expect(finishes(wait(1))).toEqual([
    ["BIG", 6],
    ["SMALL", 7],
  ]);
});

test("a module with one thread is saturated by a second message, and takes it when the first is done", () => {
  const spec = {
    module: "M",
    host: "h",
    port: 1,
    threads: 1,
    rules: [{ actions: [{ kind: "delay", cpu: s(1), wait: 0, shape: "none" }] }],
  };
  const { send, snapshot } = start(scriptedModule, { spec, directory: [spec], cpu: "cpu", hopLimit: 9 });
  const letter = { type: "MDL_LETTER", letter: { name: "Job", hop: 1, freeSteps: 0 } };
  const [first] = send(letter);
  expect([send(letter), snapshot().value]).toEqual([[], "saturated"]);
  expect(send({ type: "CPU_FINISH", job: first.job })).toMatchObject([{ type: "CPU_REQUST", to: "cpu", time: s(1) }]);
  expect(snapshot().value).toBe("working");
});
