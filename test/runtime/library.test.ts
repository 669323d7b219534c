import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bufferTime, map } from "rxjs";
import { expect, test } from "vitest";
import { setup } from "xstate";
import { alone, buffer, InputError, mac, plan, simulate, sweep } from "../../runtime/index.ts";
import { packageRoot } from "../../runtime/support/package.ts";
import { scratchFolder } from "./support/scratch.ts";

const studio = { "Film.a.bitRate": "1Mbps", "Film.a.duration": "1min", "Workload.clients": 4, "sim-time-limit": "10s" };
const endless = { ...studio, "sim-time-limit": "90d" };

test.each([
  [() => simulate(5), /^scenario: 5 cannot be used/],
  [() => simulate(null), /^scenario: null cannot be used/],
  [() => simulate(), /^scenario: undefined/],
  [() => simulate(studio, "fast"), /^options: "fast"/],
  [() => simulate(studio, { sed: 3 }), /^options: there is no "sed"; did you mean se(t|ed)/],
  [() => simulate(studio, { out: true }), /^options.out: true/],
  [() => simulate({ ...studio, "Network.delay": {} }), /Network.delay.*an object/],
  [() => simulate(studio, { signal: "stop" }), /^options.signal/],
  [() => simulate(studio, { policies: { admision: () => true } }), /did you mean admission/],
  [() => simulate(studio, { policies: { scheduler: "scan" } }), /^options.policies.scheduler/],
  [() => plan(studio, { streams: -1 }), /^options.streams: .*at least 1/],
  [() => plan(studio, { verify: "no" }), /^options.verify: .*true or false/],
  [() => sweep(studio, { jobs: 1.5 }), /^options.jobs: .*not whole/],
])("%s is refused", async (call, message) => {
  await expect(call()).rejects.toThrow(
    expect.objectContaining({ name: "InputError", message: expect.stringMatching(message) }),
  );
});

test.each([
  [{ admission: async () => false }, /admission: .*cannot be async/],
  [{ admission: () => 1 }, /admission: the policy returned 1/],
  [{ retrieval: () => ({ blocks: 0.5, reads: 1 }) }, /retrieval: .*whole numbers/],
  [{ retrieval: () => undefined }, /retrieval: the policy returned undefined/],
  [{ scheduler: (queue) => queue.slice(1) }, /scheduler: .*exactly once/],
  [{ scheduler: (queue) => queue.map(() => queue[0]) }, /scheduler: .*exactly once/],
])("the wrong answers of policy %# are refused", async (policies, message) => {
  for (const call of [simulate, plan]) {
    const error = await call({ ...studio, "Server.disk.type": "hdd" }, { policies }).catch((error) => error);
    expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(message)]);
  }
});

test("a user's policy is recorded as their own", async () => {
  const { configuration } = await simulate(studio, { policies: { admission: () => true } });
  expect(configuration).toMatchObject({ "Server.admission": "own", "Server.retrieval": "ctl" });
});

test.each([
  ["simulate", (options) => simulate(endless, options)],
  ["plan", (options) => plan(studio, { ...options, verify: true })],
  ["sweep", (options) => sweep(endless, options)],
  ["mac", (options) => mac({ "Network.rsv.load": 0.5, "sim-time-limit": "1d" }, options)],
])("%s lets timers run, can be aborted, and then leaves nothing", async (_, call) => {
  const out = scratchFolder({});
  await expect(call({ out, signal: AbortSignal.timeout(300) })).rejects.toMatchObject({ name: "TimeoutError" });
  expect(readdirSync(out, { recursive: true }).filter((name) => name !== "runs")).toEqual([]);
});

test("progress is told up to the end", async () => {
  const told = [];
  await simulate(studio, { onProgress: (progress) => told.push(progress) });
  expect(told.at(-1)).toEqual({ done: 10, total: 10, noun: "simulated seconds" });
  await expect(buffer({ signal: AbortSignal.abort("no") })).rejects.toBe("no");
});

test("an error in an async onProgress rejects the call", async () => {
  await expect(simulate(endless, { onProgress: async () => throwMistake() })).rejects.toBe(mistake);
});

const mistake = new Error("my mistake");
function throwMistake(): never {
  throw mistake;
}

test.each([
  ["next", endless, ({ messages }) => messages.subscribe(throwMistake)],
  ["complete", studio, ({ observations }) => observations.subscribe({ complete: throwMistake })],
  [
    "an operator",
    endless,
    ({ messages, scheduler }) => messages.pipe(bufferTime(1000, scheduler), map(throwMistake)).subscribe(),
  ],
  ["an async watch", endless, async () => throwMistake()],
])("an error in %s rejects that run and no other, and writes nothing", async (_, source, watch) => {
  const out = scratchFolder({});
  const [failed, other] = await Promise.allSettled([
    simulate(source, { watch, out }),
    simulate(studio, { watch() {} }),
  ]);
  expect([failed.reason, other.status, readdirSync(out)]).toEqual([mistake, "fulfilled", []]);
});

test("in `alone`, XState's timers count in milliseconds", () => {
  const timer = alone(
    setup({}).createMachine({ initial: "waiting", states: { waiting: { after: { 1000: "rung" } }, rung: {} } }),
    {},
  );
  timer.advance(1e9 - 1);
  expect(timer.actor.getSnapshot().value).toBe("waiting");
  timer.advance(1);
  expect(timer.actor.getSnapshot().value).toBe("rung");
});

test("`alone` takes a machine made with another copy of xstate, with its types", () => {
  const folder = scratchFolder({
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({
      extends: join(packageRoot, "tsconfig.json"),
      compilerOptions: {
        noEmit: true,
        rewriteRelativeImportExtensions: false,
        allowImportingTsExtensions: true,
        typeRoots: [join(packageRoot, "node_modules/@types")],
      },
      include: ["use.ts"],
    }),
    "use.ts": `import { setup } from "xstate";
      import { alone } from ${JSON.stringify(join(packageRoot, "runtime/kernel/alone.ts"))};
      const machine = setup({ types: { input: {} as { size: number }, events: {} as { type: "GO" } } }).createMachine({});
      const mine = alone(machine, { size: 1 });
      mine.send({ type: "GO" });
      mine.actor.getSnapshot().status satisfies string;
      // @ts-expect-error
      mine.send({ type: "STOP" });
      // @ts-expect-error
      alone(machine, { size: "1" });`,
  });
  const copy = join(folder, "node_modules/xstate");
  cpSync(join(packageRoot, "node_modules/xstate"), copy, { recursive: true });
  // TypeScript takes two copies of one version for the same.
  writeFileSync(
    join(copy, "package.json"),
    readFileSync(join(copy, "package.json"), "utf8").replace(/"version": "[^"]*"/, '"version": "5.0.0"'),
  );
  expect(spawnSync(join(packageRoot, "node_modules/.bin/tsc"), ["-p", folder], { encoding: "utf8" })).toMatchObject({
    stdout: "",
    status: 0,
  });
});
