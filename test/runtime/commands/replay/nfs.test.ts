import { expect, it } from "vitest";
import { loadScenario } from "../../../../runtime/scenario/load.ts";
import { Simulation } from "../../../../runtime/simulation/simulation.ts";

/** The fixture with its largest files cut down, which keeps the test short. */
async function bench(config: string | undefined, request: string) {
  const set = [`App.*.request=${request}`, "App.*100MB.size=10MiB"];
  const { apps } = new Simulation(await loadScenario("nfs", { config, set })).run();
  expect(Object.values(apps).map(({ failed }) => failed)).toEqual(new Array(6).fill(false));
  return (name: string) => apps[name]?.seconds ?? Number.NaN;
}

it("shows the tendencies of SIMCAN's measurements", async () => {
  const [branch, block] = [await bench(undefined, "64KiB"), await bench("Block", "64KiB")];
  const small = await bench(undefined, "8KiB");
  for (const size of ["64KB", "5MB", "100MB"]) {
    expect(branch(`read${size}`)).toBeLessThanOrEqual(block(`read${size}`));
  }
  // The cache gathers the writes, whatever the size of the requests above and below it.
  for (const other of [block, small]) expect(other("write100MB") / branch("write100MB")).toBeCloseTo(1, 1);
  expect(branch("read64KB")).toBeLessThan(branch("read5MB"));
  expect(branch("read5MB")).toBeLessThan(branch("read100MB"));
});
