import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import seedrandom from "seedrandom";
import { expect, it, vi } from "vitest";
import { assign, createActor, createMachine, not, raise, spawnChild, stopChild } from "xstate";
import { laneOf } from "../../../runtime/kernel/lane/lane.ts";

const PATHS = ["a", "a.x", "a.y", "a.y.p", "a.y.q", "b", "c", "c.z"];
const TYPES = ["GO", "GO.far", "STOP", "OTHER"];

/** A nested chart with random transitions, a few of which the lane must leave to XState. Every action logs. */
function randomMachine(seed: number, log: unknown[]) {
  const random = seedrandom(String(seed));
  const pick = (items) => items[Math.floor(random() * items.length)];
  const some = (make, most: number) => Array.from({ length: Math.floor(random() * (most + 1)) }, make);
  let labels = 0;
  const logging =
    (label = labels++) =>
    ({ context, event }) =>
      log.push([label, event.type, context]);
  const action = () =>
    random() < 0.02
      ? raise({ type: "RAISED" })
      : pick([
          logging(),
          { type: "named", params: ({ context }) => context.count },
          assign({ count: ({ context }) => context.count + 1, before: ({ context }) => context.count }),
          assign(({ context }) => ({ [`extra${context.count % 3}`]: context.count })),
        ]);
  const isEven = ({ context }) => context.count % 2 === 0;
  const transition = () => ({
    guard: random() < 0.05 ? not(isEven) : pick([undefined, isEven, { type: "divides", params: 3 }]),
    target: random() < 0.3 ? undefined : `#m.${random() < 0.01 ? "end" : pick(PATHS)}`,
    reenter: random() < 0.3,
    actions: some(action, 2),
  });
  const eventless = () => ({
    ...transition(),
    guard: ({ context }) => context.count % 5 === 4 && context.fuel > 0,
    actions: assign({ fuel: ({ context }) => context.fuel - 1 }),
  });
  const state = (states?) => ({
    entry: some(action, 1),
    exit: some(action, 1),
    always: random() < 0.2 ? eventless() : undefined,
    on: Object.fromEntries([...TYPES.slice(0, 3), "GO.*"].map((type) => [type, some(transition, 1)])),
    ...(states && { initial: Object.keys(states)[0], states }),
  });
  const a = state({ x: state(), y: state({ p: state(), q: state() }) });
  const root = state({ a, b: state(), c: state({ z: state() }), end: { type: "final" } });
  return createMachine(
    { ...root, id: "m", context: { count: 0, fuel: 20 }, on: { ...root.on, "*": { actions: logging() } } },
    {
      actions: { named: (_, count) => log.push(["named", count]) },
      guards: { divides: ({ context }, divisor) => context.count % divisor === 0 },
    },
  );
}

it("does to random charts just what XState does, and most of it alone", () => {
  const interpreted = { reference: 0, lane: 0 };
  for (let seed = 0; seed < 200; seed++) {
    const [expected, actual] = ["reference", "lane"].map((way) => {
      const log = [];
      const machine = randomMachine(seed, log);
      const transitions = vi.spyOn(machine, "transition");
      const actor = createActor(machine).start();
      const inbox = way === "lane" ? laneOf(actor) : actor;
      const random = seedrandom(String(seed));
      for (let step = 0; step < 40 && actor.getSnapshot().status === "active"; step++) {
        inbox.send({ type: TYPES[Math.floor(random() * TYPES.length)] });
        const { value, context, status } = actor.getSnapshot();
        log.push([value, context, status]);
      }
      interpreted[way] += transitions.mock.calls.length;
      return JSON.stringify(log);
    });
    expect(actual, `seed ${seed}`).toBe(expected);
  }
  expect(interpreted.lane).toBeGreaterThan(0);
  expect(interpreted.lane).toBeLessThan(interpreted.reference / 4);
});

const child = createMachine({ initial: "alive", states: { alive: {} } });

const parent = () =>
  createMachine({
    context: { count: 0 },
    on: {
      SPAWN: { actions: spawnChild(child, { id: "first" }) },
      ASSIGN: { actions: assign({ ref: ({ spawn }) => spawn(child, { id: "second" }) }) },
      STOP: { actions: stopChild("first") },
      COUNT: { actions: assign({ count: ({ context }) => context.count + 1 }) },
      ECHO: { actions: [({ self }) => self.send({ type: "COUNT" }), assign({ count: 10 })] },
      FAIL: {
        actions: () => {
          throw new Error("broken");
        },
      },
    },
  });

it("spawns, starts and stops children in the parent's snapshot, without the interpreter", () => {
  const machine = parent();
  const transitions = vi.spyOn(machine, "transition");
  const actor = createActor(machine).start();
  laneOf(actor).send({ type: "SPAWN" });
  actor.send({ type: "ASSIGN" });
  const { first, second } = actor.getSnapshot().children;
  expect(actor.getSnapshot().context.ref).toBe(second);
  actor.send({ type: "STOP" });
  expect([first, second].map((ref) => ref.getSnapshot().status)).toEqual(["stopped", "active"]);
  expect(Object.keys(actor.getSnapshot().children)).toEqual(["second"]);
  expect(transitions).not.toHaveBeenCalled();
});

it("handles one event at a time, and tells a late subscriber of each snapshot and of a fault", () => {
  const actor = createActor(parent()).start();
  laneOf(actor).send({ type: "ECHO" });
  const seen = [];
  actor.subscribe({ next: ({ context }) => seen.push(context.count), error: ({ message }) => seen.push(message) });
  for (const type of ["COUNT", "FAIL"]) laneOf(actor).send({ type });
  expect(seen).toEqual([12, "broken"]);
});

it("runs on the one version of xstate whose internals it was written for", () => {
  const { dependencies } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
  expect(createRequire(import.meta.url)("xstate/package.json").version).toBe(dependencies.xstate);
});
