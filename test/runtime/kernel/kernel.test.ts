import { describe, expect, it } from "vitest";
import { createMachine } from "xstate";
import { SECOND } from "../../../machines/core/units.ts";
import { MEMORY } from "../../../machines/protocol/addresses.ts";
import { type Component, component } from "../../../machines/protocol/host.ts";
import type { InWorld, World } from "../../../machines/protocol/world.ts";
import { memoryManager } from "../../../machines/server/memory/manager.ts";
import { ModelFault } from "../../../runtime/kernel/fault.ts";
import { Kernel } from "../../../runtime/kernel/kernel.ts";

/** A kernel with components a and b, which note what they get and whose Worlds the test may use. */
function withProbes({ seed = 1, others = [] as Component[] } = {}) {
  const kernel = new Kernel(seed);
  const log: string[] = [];
  const worlds: World[] = [];
  const probe = createMachine({
    types: { input: {} as InWorld },
    context: ({ input }) => ({ count: worlds.push(input.world) }),
    on: { "*": { actions: ({ event, self }) => log.push(`${self.id} ${event.type}@${kernel.scheduler.now()}`) } },
  });
  kernel.start({ name: "host", components: [component("a", probe, {}), component("b", probe, {}), ...others] });
  const [a, b] = worlds as [World, World];
  return { kernel, log, a, b };
}

const message = (type: string) => ({ type, streamId: 4 });

describe("the bus", () => {
  it("delivers in order of time, then of sending, and never at once", () => {
    const { kernel, log, a, b } = withProbes();
    a.send("b", message("THIRD"), 5);
    b.send("a", message("FOURTH"), 5);
    b.send("a", message("FIRST"));
    a.send("b", message("SECOND"));
    expect(log).toEqual([]);
    kernel.runUntil(Infinity);
    expect(log).toEqual(["a FIRST@0", "b SECOND@0", "b THIRD@5", "a FOURTH@5"]);
    expect(kernel.messages).toBe(4);
  });

  it("rings an alarm at its own component, and counts it as no message", () => {
    const { kernel, log, a, b } = withProbes();
    b.alarm(message("WAKE")).set(7);
    const cleared = a.alarm(message("WAKE"));
    cleared.set(0);
    cleared.clear();
    kernel.runUntil(Infinity);
    expect([log, kernel.messages]).toEqual([["b WAKE@7"], 0]);
  });

  it("shows deliveries and observations to a watcher, who leaves the fingerprint as it is", () => {
    const [watched, unwatched] = [withProbes(), withProbes()];
    const seen: unknown[] = [];
    watched.kernel.deliveries.subscribe((delivery) => seen.push(delivery));
    watched.kernel.observations.subscribe((observed) => seen.push(observed));
    for (const { kernel, a, b } of [watched, unwatched]) {
      a.send("b", message("DATA"), 5);
      kernel.runUntil(Infinity);
      b.observe({ kind: "evicted", film: "clip" });
    }
    expect(seen).toMatchObject([
      { at: 5, from: "a", to: "b", message: { type: "DATA" } },
      { at: 5, source: "b", observation: { kind: "evicted" } },
    ]);
    expect(`${watched.kernel.fingerprint}`).toBe(`${unwatched.kernel.fingerprint}`);
    expect(`${watched.kernel.fingerprint}`).not.toBe(`${new Kernel(1).fingerprint}`);
  });

  it("never gives a STREAM_ID twice, whoever asks", () => {
    const { a, b } = withProbes();
    expect([a.newStreamId(), b.newStreamId(), a.newStreamId()]).toEqual([1, 2, 3]);
  });
});

describe("random streams", () => {
  const draw = (world: World, purpose = "size") => world.random(purpose)();

  it("differ by seed, component and purpose, and go on from call to call", () => {
    const { a, b } = withProbes();
    expect(new Set([draw(a), draw(a), draw(b), draw(a, "place"), draw(withProbes({ seed: 2 }).a)]).size).toBe(5);
  });

  it("are untouched by what others draw", () => {
    const { a, b } = withProbes();
    draw(b);
    draw(a, "place");
    expect(draw(a)).toBe(draw(withProbes().a));
  });
});

describe("a fault", () => {
  it("ends the run, naming the time, actor, state and message", () => {
    const { kernel, log, a } = withProbes({ others: [component(MEMORY, memoryManager, {})] });
    a.send(MEMORY, { type: "CLTMEM_CRTSTR", streamId: 4 });
    a.send(MEMORY, { type: "CLTMEM_POPDAT", streamId: 4 }, 1.5 * SECOND);
    a.send("b", message("AFTER"), 1.5 * SECOND);
    const run = () => kernel.runUntil(Infinity);
    expect(run).toThrow(ModelFault);
    expect(run).toThrow(/1\.5 s.*Server\.memory\/stream-4.*"unused".*CLTMEM_POPDAT for stream 4.*no state handles/);
    expect(log).toEqual([]);
  });

  it("names a timer, and keeps the cause, when a delayed action throws", () => {
    const cause = new Error("broken");
    const explode = () => {
      throw cause;
    };
    const machine = createMachine({
      initial: "ticking",
      states: { ticking: { after: { 1000: { actions: explode } } } },
    });
    const { kernel } = withProbes({ others: [{ address: "bomb", machine, input: {} }] });
    expect(() => kernel.runUntil(Infinity)).toThrow(
      expect.objectContaining({ cause, message: expect.stringMatching(/1 s.*bomb.*"ticking".*a timer: broken/) }),
    );
  });

  it("is raised by a message to an address where nothing runs", () => {
    const { kernel, a } = withProbes();
    a.send("nowhere", message("DATA"));
    expect(() => kernel.runUntil(Infinity)).toThrow("nowhere");
  });
});
