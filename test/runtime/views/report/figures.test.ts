import fc from "fast-check";
import { expect, it } from "vitest";
import { runReport } from "../../../../runtime/commands/run/report/report.ts";
import { loadScenario } from "../../../../runtime/scenario/load.ts";
import { Simulation } from "../../../../runtime/simulation/simulation.ts";
import { Downsampled, short } from "../../../../runtime/views/report/downsampled.ts";
import { simulate, sum } from "../../../system/support.ts";

async function reportOn(source: string, replayFrom?: number) {
  const simulation = new Simulation(await loadScenario(source, {}));
  const reportOf = runReport(simulation, replayFrom);
  const result = simulation.run();
  const report = await reportOf(result);
  return { result, report, section: (name) => report.sections.find(({ title }) => title === name) };
}

it("thins a series to its size, in order, and keeps its ends and extremes", () => {
  const values = fc.array(fc.integer({ min: -9999, max: 9999 }), { minLength: 1, maxLength: 600, size: "max" });
  const holds = (list, most) => {
    const downsampled = new Downsampled(most);
    for (const [x, y] of list.entries()) downsampled.add(x, y);
    const { x, y } = downsampled.trace();
    expect(x.length).toBeLessThanOrEqual(most);
    expect(x).toEqual(x.toSorted((a, b) => a - b));
    expect(y).toEqual(x.map((at) => list[at]));
    expect([x[0], x.at(-1)]).toEqual([0, list.length - 1]);
    expect([Math.min(...y), Math.max(...y)]).toEqual([Math.min(...list), Math.max(...list)]);
  };
  fc.assert(fc.property(values, fc.integer({ min: 6, max: 50 }), holds), { seed: 8 });
});

it("draws what the result counts, and changes nothing in it", async () => {
  const { result, section } = await reportOn("paper");
  expect(result).toEqual(await simulate("paper"));

  const { menu, traces } = section("One client");
  const [first, second] = result.clients[0].services;
  const { size, gap } = menu.views[0].traces;
  expect(size.x).toHaveLength(first.blocks + second.blocks);
  expect(sum(size.y) / (first.bits + second.bits)).toBeCloseTo(1, 3);
  expect([gap.y[0], gap.y[first.blocks]]).toEqual([first.startupSeconds, second.startupSeconds].map(short));
  expect(sum(traces.tapeRead.y) / result.server.tape.readBits).toBeCloseTo(1, 3);
  expect(sum(menu.views.flatMap((view) => view.traces.read.y)) / result.server.disk.readBits).toBeCloseTo(1, 3);

  const { x, y } = section("Components").menu.views[0].traces["Server.disk"];
  const busy = sum(x.slice(1).map((to, index) => (to - x[index]) * y[index]));
  expect(busy / result.simulatedSeconds).toBeCloseTo(result.components["Server.disk"].utilisation, 4);
});

it("records from the time that is asked for, with the states of that moment", async () => {
  const { window, names, isWholeRun } = (await reportOn("outage", 40e9)).report.recording;
  expect(isWholeRun).toBe(false);
  expect(window.steps[0][0]).toBeGreaterThanOrEqual(40);
  expect(window.steps[0][0]).toBeLessThan(41);
  const children = window.initial.filter(([address, streamId]) => names[address] === "Server.client" && streamId > 0);
  expect(children.map(([, , state]) => names[state])).toEqual(Array(4).fill(expect.stringMatching(/playing/)));
});

it("never shows a drive more than fully busy, though it reports its write-back late", async () => {
  const { y } = (await reportOn("nfs")).section("Components").menu.views[0].traces["Node.store.drive[0]"];
  expect(Math.max(...y)).toBe(1);
});
