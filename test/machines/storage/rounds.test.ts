import { describe, expect, it } from "vitest";
import { DISK } from "../../../machines/protocol/addresses.ts";
import { diskRounds } from "../../../machines/storage/rounds.ts";
import { accessOf, s, start, UNHANDLED } from "../support.ts";

const rounds = () => start(diskRounds, { diskRound: s(1) });
const request = (file: string) => ({ type: "OSRND_ACCESS", access: accessOf({ file }) }) as const;

describe("disk rounds", () => {
  it("hand over the requests of one round as the next begins, and then keep no timer", () => {
    const { send, wait, world } = rounds();
    wait(2.25);
    send(request("a"));
    wait(0.5);
    send(request("b"));
    expect(wait(0.25)).toMatchObject([
      { type: "RNDDSK_ACCESS", to: DISK, at: s(3), index: 2, accesses: [{ file: "a" }, { file: "b" }] },
    ]);
    expect(world.scheduler.pending).toBe(0);
  });

  it.each(["before", "after"])("put a request on the boundary in the new round, also %s the alarm", (order) => {
    const { send, wait, world } = rounds();
    const atBoundary = () => world.scheduler.setTimeout(() => send(request("b")), s(1));
    if (order === "before") atBoundary();
    send(request("a"));
    if (order === "after") atBoundary();
    expect(wait(5)).toMatchObject([
      { at: s(1), index: 0, accesses: [{ file: "a" }] },
      { at: s(2), index: 1, accesses: [{ file: "b" }] },
    ]);
  });

  it("fail on an alarm that they did not set", () => {
    expect(() => rounds().send({ type: "WAKE" })).toThrow(UNHANDLED);
  });
});
