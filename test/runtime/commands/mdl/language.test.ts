import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../../runtime/support/problem.ts";
import { simulate } from "../../../system/support.ts";
import { atBegin, directoryXml, mdl, moduleXml, on } from "./support.ts";

const caller = (create = "") =>
  moduleXml(
    'Name="Caller"',
    on('Message="$Begin" Module="Caller"', '<Create Message="Pulse" NewSession="true" Hop="5"/>'),
    on('Message="Pulse"', `<Delay Wait="1000"/><Forward/><Create Message="INVITE" Module="Callee" ${create}/>`),
  );
const callee = (filter = "") => moduleXml('Name="Callee" Port="10001"', on(filter, "<Record/>"));

test("a loop of 100 ms of CPU a second uses a tenth of a core, for as many hops as the limit allows", () => {
  const { modules, simulatedSeconds, components } = mdl([
    moduleXml('Name="Loop"', atBegin('<Delay CPU="100" Wait="900"/><Forward/>')),
  ]);
  expect([modules.Loop.received, simulatedSeconds]).toEqual([1000, 1000]);
  expect(modules.Loop.cpuSeconds).toBeCloseTo(100, 6);
  expect(components["Host[localhost].cpu"].utilisation).toBeCloseTo(0.1, 9);
});

test.each([
  ["", 1],
  ['NewSession="true"', 5],
])("five INVITEs created with [%s] are logged in %i sessions", (create, sessions) => {
  const { log, simulatedSeconds } = mdl([caller(create), callee()]);
  expect(simulatedSeconds).toBe(5);
  expect(log("Callee")).toMatchObject(
    [2, 3, 4, 5, 6].map((n) => ({
      MessageId: `INVITE:Caller:localhost:${n}`,
      history: [{ Message: "INVITE", Module: "Caller" }],
    })),
  );
  expect(new Set(log("Callee").map(({ SessionId }) => SessionId)).size).toBe(sessions);
});

test("CopyHistory carries the delays of the cause", () => {
  const [, second] = mdl([caller('CopyHistory="true"'), callee()]).log("Callee");
  expect(second.history.map(({ Message, Wait }) => `${Message} ${Wait}`)).toEqual([
    "Pulse 0",
    "Pulse 1000",
    "INVITE 1000",
  ]);
});

test("typographic quotes and spaces are read, and host filters ignore case", () => {
  const directory = directoryXml(["Caller", "COMO", 1], ["Callee", "Como", 2]);
  const recordedFrom = (host) =>
    mdl([caller(), callee(`\u2003Host= "${host}"`).replace(/"([^"]*)"/g, "“$1”")], { directory }).modules.Callee
      .recorded;
  expect([recordedFrom("como"), recordedFrom("other")]).toEqual([5, 0]);
});

test("every matching rule fires in order, $All reaches everyone, and $End stops a module", () => {
  const a = moduleXml(
    'Name="A"',
    atBegin(
      '<Create Message="$End" Module="$All"/><Create Message="Late" Module="Callee"/><Create Message="X" Module="Nobody"/>',
    ),
  );
  const b = moduleXml(
    'Name="Callee"',
    on('Message="$End"', '<Delay Wait="3"/>'),
    on('Message="$End" FromModule="A"', "<Record/>"),
  );
  const { modules, log } = mdl([a, b]);
  expect(log("Callee")).toMatchObject([{ Name: "$End", current: { ServiceTime: "3", Wait: "3" } }]);
  expect([modules.A.discarded, modules.Callee.discarded]).toEqual([1, 1]);
});

test("one thread with exponential work is M/M/1", () => {
  const source = moduleXml(
    'Name="Source"',
    atBegin('<Delay Wait="10" PDF="$Exp"/><Forward/><Create Message="Job" Module="Server"/>'),
  );
  const server = moduleXml('Name="Server" Threads="1"', on("", '<Delay CPU="5" PDF="$Exp"/>'));
  const [{ delaySeconds }] = mdl([source, server], { hopLimit: 20_000 }).paths;
  // 1 ÷ (200 − 100) s. With 20,000 correlated delays the standard error is about 2.5 %.
  expect(Math.abs(delaySeconds.mean / 0.01 - 1)).toBeLessThan(0.08);
});

test.each([
  [1, 0.2],
  [2, 0.1],
])("on %i cores two jobs of 100 ms end after %f s", (cores, seconds) => {
  const worker = (name) => moduleXml(`Name="${name}"`, atBegin('<Delay CPU="100"/>'));
  expect(mdl([worker("A"), worker("B")], { cores }).simulatedSeconds).toBeCloseTo(seconds, 6);
});

const flooder = (name: string, delay = "") => moduleXml(`Name="${name}"`, atBegin(`${delay}<Forward Module="$All"/>`));

test.each([
  ["a loop with no delay or hop limit", [moduleXml("", atBegin("<Forward/>"))], /m0.xml:2: .*never advances time/, 0],
  [
    "a loop of creations",
    [moduleXml("", atBegin('<Create Message="A"/>'), on("", '<Create Message="A"/>'))],
    /never advances time/,
  ],
  ["an $All flood", [flooder("A"), flooder("B")], /flood/],
  ["a slow flood", ["A", "B", "C"].map((name) => flooder(name, '<Delay Wait="1" PDF="$Exp"/>')), /flood/],
  ["malformed XML", [moduleXml("", "<OnMessage>")], /m0.xml:4: this is not well-formed/],
  ["an entity definition", ['<!DOCTYPE a [<!ENTITY b "c">]><Module/>'], /m0.xml:1: entity/],
  ["an unknown attribute", [moduleXml("", atBegin('<Delay Wiat="1"/>'))], /m0.xml:3: .*"Wiat"; did you mean Wait/],
  ["$Any as a destination", [moduleXml("", atBegin('<Forward Module="$Any"/>'))], /m0.xml:3: .*\$Any/],
  ["deep nesting", ["<Module>".repeat(20)], /16 deep/],
])("%s gets a located error", (_, scripts, cause, hopLimit = 1000) => {
  expect(() => mdl(scripts, { hopLimit })).toThrow(cause);
});

test("names stay text in the log, and cannot choose where it is written", () => {
  const { folder, log } = mdl([
    moduleXml('Name="../&lt;a&quot;"', atBegin('<Create Message="&lt;/Log>&amp;"/>'), on("", "<Record/>")),
  ]);
  const file = readdirSync(folder).find((name) => name.endsWith(".log.xml"));
  expect(log(file.replace(".log.xml", ""))).toMatchObject([{ Name: "</Log>&", Module: '../<a"' }]);
});

test("a mutated script gives a result or a located error", () => {
  const text = caller('CopyHistory="true"');
  const mutation = fc.tuple(
    fc.nat(text.length),
    fc.nat(6),
    fc.constantFrom("", "<", '"', "-", "$", "1e999", "&", "\0", "/>", "9,5"),
  );
  const property = fc.property(mutation, ([at, cut, insert]) => {
    try {
      expect(
        mdl([text.slice(0, at) + insert + text.slice(at + cut), callee()], { until: 1e10 }).simulatedSeconds,
      ).toBeLessThanOrEqual(10);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test("the database hears each order to play, and raising its CPU load makes streams late", async () => {
  expect(await simulate("database")).toMatchObject({
    server: { lateBlocks: 0 },
    modules: { Database: { recorded: 12 } },
  });
  const { server, bottleneck } = await simulate("database", { set: ["Module.db.cpuFactor=4"] });
  expect(server.lateBlocks).toBeGreaterThan(0);
  expect(bottleneck).toBe("Server.cpu");
});
