import { describe, expect, it } from "vitest";
import { present } from "../../../../machines/core/chart.ts";
import { waitOf } from "../../../../machines/network/shared/analysis/classes.ts";
import { complex, over } from "../../../../machines/network/shared/analysis/complex.ts";
import { exceedance, momentsOf, type Transform } from "../../../../machines/network/shared/analysis/inversion.ts";
import { priorityWait, residual } from "../../../../machines/network/shared/analysis/transforms.ts";
import type { Medium } from "../../../../machines/network/shared/parameters.ts";
import type { TrafficClass } from "../../../../machines/protocol/link.ts";
import { mediumWith, US } from "./support.ts";

const meanOf = (transform: Transform) => momentsOf(transform, 1, 100)[1];
const stable = (medium: Medium, traffic: TrafficClass) => present(waitOf(medium, traffic), "stable wait");

describe("numerical inversion", () => {
  const exponential: Transform = (s) => over(complex(2), complex(2 + s.re, s.im));

  it("finds an exponential's moments, n!/2ⁿ, and its tail", () => {
    const moments = momentsOf(exponential, 5, 1);
    for (const [n, factorial] of [1, 1, 2, 6, 24, 120].entries()) expect(moments[n]).toBeCloseTo(factorial / 2 ** n, 7);
    expect(exceedance(exponential, 1.5)).toBeCloseTo(Math.exp(-3), 8);
  });
});

describe("M/D/1 at load 0.7", () => {
  const wait = stable(mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.7 } }), "rsv");

  it("has Pollaczek and Khinchine's mean", () => expect(wait.mean()).toBeCloseTo(0.7 / 0.6, 8));

  it("has Erlang's distribution, also where the exponential tail is poor", () => {
    expect(wait.missRate(5.5)).toBeCloseTo(0.019458, 6);
    expect(wait.missRate(0.5)).toBeCloseTo(1 - 0.3 * Math.exp(0.35), 5);
    expect(wait.missRate(0)).toBeCloseTo(0.7, 5);
  });

  it("has the Cramér-Lundberg tail", () => {
    const { amplitude, decay } = present(wait.tail(), "tail");
    expect(0.7 * Math.expm1(decay)).toBeCloseTo(decay, 6);
    expect(amplitude).toBeCloseTo(0.3 / (0.7 * Math.exp(decay) - 1), 5);
  });
});

describe("mean waits", () => {
  it("are the textbook's under preemptive resume", () => {
    const higher = [
      { load: 0.2, service: 3 },
      { load: 0.3, service: 1 },
    ];
    const residualWork = (0.2 * 3 + 0.3 * 1 + 0.25 * 2) / 2;
    expect(meanOf(priorityWait([{ load: 0.25, service: 2 }], higher))).toBeCloseTo(residualWork / (0.5 * 0.25), 7);
  });

  it("grow by half a vacation under multiple vacations", () => {
    const wait = priorityWait([{ load: 0.5, service: 1 }], [], [residual([{ chance: 1, length: 3 }])]);
    expect(meanOf(wait)).toBeCloseTo(0.5 + 1.5, 7);
  });

  it("are those of gated polling for the token", () => {
    const wait = stable(mediumWith({ tokenPass: 10 * US, rsv: { load: 0.5 } }), "rsv");
    expect(wait.mean()).toBeCloseTo((0.5 + 0.8 * (1 + 0.5 / 8)) / (2 * 0.5), 7);
  });

  it("are half a frame for a lone TDM packet", () => expect(stable(mediumWith(), "tdm").mean()).toBeCloseTo(5, 1));

  it("are M/M/1's for exponential lengths", () => {
    const wait = stable(mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.6, lengths: "exponential" } }), "rsv");
    expect(wait.mean()).toBeCloseTo(0.6 / 0.4, 6);
    expect(wait.missRate(4)).toBeCloseTo(0.6 * Math.exp(-0.4 * 4), 6);
  });

  it("are Pollaczek and Khinchine's for measured lengths", () => {
    const measured = {
      rsv: [
        { bits: 5000, share: 0.75 },
        { bits: 25_000, share: 0.25 },
      ],
    };
    const wait = stable({ ...mediumWith({ nodes: 1, tokenPass: 0, rsv: { load: 0.5 } }), measured }, "rsv");
    expect(wait.mean()).toBeCloseTo((0.5 * (0.75 * 0.5 ** 2 + 0.25 * 2.5 ** 2)) / (2 * 0.5), 6);
  });

  it("are an Erlang round's residual for a lone packet", () => {
    const wait = stable(mediumWith({ tokenPass: 10 * US, rsv: { vacation: "erlang" } }), "rsv");
    expect(wait.mean()).toBeCloseTo((0.8 / 2) * (1 + 1 / 8), 4);
  });
});

it("gives no wait for an unstable class, and still one for the classes above it", () => {
  const medium = mediumWith({ tdm: { load: 0.2 }, rsv: { load: 0.7 }, cnt: { load: 0.1 } });
  expect(waitOf(medium, "cnt")).toBeUndefined();
  expect(waitOf(medium, "rsv")).toBeDefined();
  expect(waitOf(medium, "tdm", 0.81)).toBeUndefined();
});
