import { describe, expect, it } from "vitest";
import { linearBudget } from "../../../../machines/capacity/linear-budget.ts";
import type { ServerSettings } from "../../../../machines/capacity/parameters.ts";
import { CLIENT_MANAGER, DIRECTORY } from "../../../../machines/protocol/addresses.ts";
import { admissionController } from "../../../../machines/server/admission/controller.ts";
import { filmOf, server, start, steadyFilm, UNHANDLED } from "../../support.ts";

/** 100 bits a round, in a FIFO of 300. */
const steady = steadyFilm("steady", 1, 20, 100);

function controller(changes: Partial<ServerSettings> = {}, bitsPerRound = (_requests: number) => 1000) {
  const machine = start(admissionController, {
    server: { ...server, ...changes },
    disk: linearBudget(bitsPerRound, 1000, 2),
    degraded: linearBudget(() => 400, 400, 2),
  });
  let streamId = 0;
  const ask = (film = steady, mode: "play" | "record" = "play") =>
    machine.send({ type: "CLTAC_ALLRES", streamId: ++streamId, film, mode });
  const fill = (...asked: Parameters<typeof ask>) =>
    Array.from({ length: 20 }, () => ask(...asked)).filter(([answer]) => answer?.type === "ACCLT_ALLRES").length;
  return { ...machine, ask, fill };
}

describe("the admission controller", () => {
  it("grants a stream the FIFO that it needs", () => {
    expect(controller().ask()).toMatchObject([
      { type: "ACCLT_ALLRES", to: CLIENT_MANAGER, fifoBits: 300, mode: "play" },
    ]);
  });

  it("fills a round exactly, counting each request's overhead and the cost of writing", () => {
    expect(controller().fill()).toBe(1000 / 100);
    expect(controller({}, (requests) => 1000 - 25 * requests).fill()).toBe(1000 / 125);
    expect(controller().fill(steady, "record")).toBe(1000 / 200);
  });

  // Each stream asks for 50 or 150 bits at even odds. Of 7, 8 and 9 streams, at least 7, 7 and 6 must ask for 150 to
  // pass 1000 bits, which happens with probability 1/128, 9/256 and 130/512.
  it.each([
    [0, 6],
    [0.007, 6],
    [0.008, 7],
    [0.036, 8],
    [0.25, 8],
    [0.26, 9],
  ])("at a risk of %f admits %i varying streams", (errorProbability, streams) => {
    expect(controller({ errorProbability }).fill(filmOf("coin", 1, [50, 150]))).toBe(streams);
  });

  it("charges a copy at CopySpeed, and answers the directory manager", () => {
    const { send, fill } = controller();
    const copy = { type: "DIRAC_ALLRES", film: steady, to: "tape" } as const;
    expect(send({ ...copy, streamId: 101 })).toMatchObject([{ type: "ACDIR_ALLRES", to: DIRECTORY }]);
    expect(fill()).toBe(10 - 5);
    expect(send({ ...copy, streamId: 102 })).toMatchObject([{ type: "ACDIR_CFMERR", outcome: "rejected" }]);
    send({ type: "DIRAC_FRERES", streamId: 101 });
    expect(fill()).toBe(5);
  });

  it.each([
    [{ memory: 600 }, 2, "memory"],
    [{ memory: 1000, fifoSize: 1000 }, 1, "memory"],
    [{ fifoSize: 299 }, 0, "FIFO"],
    [{}, 10, "bandwidth"],
  ])("with %j admits %i, and then names the %s", (changes, streams, resource) => {
    const { fill, ask } = controller(changes);
    expect(fill()).toBe(streams);
    expect(ask()).toMatchObject([{ type: "ACCLT_CFMERR", reason: expect.stringContaining(resource) }]);
  });

  it("admits by the degraded budget while the volume has lost a drive, and keeps what it had admitted", () => {
    const { send, ask, fill, snapshot } = controller();
    ask();
    send({ type: "VOLAC_HEALTH", degraded: true }, { type: "VOLAC_HEALTH", degraded: true });
    expect([snapshot().value, fill()]).toEqual(["volumeDegraded", 400 / 100 - 1]);
    send({ type: "VOLAC_HEALTH", degraded: false });
    expect([snapshot().value, fill()]).toEqual(["volumeHealthy", (1000 - 400) / 100]);
  });

  it("reports each reservation and its end", () => {
    const { ask, send, seen } = controller();
    ask();
    send({ type: "CLTAC_FRERES", streamId: 1 });
    expect(seen("reservations")).toMatchObject([
      { streams: 1, memoryBits: 300 },
      { streams: 0, memoryBits: 0 },
    ]);
  });

  it("fails on a second reservation, on freeing none, and on a foreign message", () => {
    const reserve = { type: "CLTAC_ALLRES", film: steady, mode: "play" } as const;
    expect(() => controller().send(reserve, reserve)).toThrow("already");
    expect(() => controller().send({ type: "CLTAC_FRERES" })).toThrow("no reservation");
    expect(() => controller().send({ type: "NONSENSE" } as never)).toThrow(UNHANDLED);
  });
});
