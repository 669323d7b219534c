import { delay, interval, map, of, take } from "rxjs";
import { describe, expect, it } from "vitest";
import { createActor, createMachine } from "xstate";
import { randomStream } from "../../../runtime/kernel/random.ts";
import { Scheduler, Timer } from "../../../runtime/kernel/scheduler.ts";

function logging() {
  const scheduler = new Scheduler();
  const log: string[] = [];
  const note = (what: unknown) => log.push(`${what}@${scheduler.now()}`);
  return { scheduler, log, note, task: (name: string) => ({ run: () => note(name) }) };
}

describe("the scheduler", () => {
  it("runs in order of time, then of scheduling, whatever is cancelled in between", () => {
    const { scheduler, log, note } = logging();
    const random = randomStream(1, "times");
    const jobs = Array.from({ length: 500 }, (_, index) => {
      const at = Math.floor(random() * 40);
      return { index, at, cancelled: random() < 0.4, timer: scheduler.setTimeout(() => note(index), at) };
    });
    for (const { cancelled, timer } of jobs) if (cancelled) scheduler.cancel(timer);
    scheduler.flush();
    const kept = jobs.filter(({ cancelled }) => !cancelled).sort((a, b) => a.at - b.at);
    expect(log).toEqual(kept.map(({ index, at }) => `${index}@${at}`));
  });

  it("runs work for now, or for the past, after what is already due", () => {
    const { scheduler, log, task } = logging();
    scheduler.setTimeout(() => {
      scheduler.post(task("now"), 0);
      scheduler.set(new Timer(task("past")), 1);
    }, 5);
    scheduler.post(task("due"), 5);
    scheduler.flush();
    expect(log).toEqual(["due@5", "now@5", "past@5"]);
  });

  it("keeps only a timer's last setting", () => {
    const { scheduler, log, task } = logging();
    const timer = new Timer(task("ring"));
    for (let at = 1000; at >= 10; at--) scheduler.set(timer, at);
    expect(scheduler.pending).toBe(1);
    scheduler.flush();
    expect([log, scheduler.now()]).toEqual([["ring@10"], 10]);
  });

  it("lets neither a cancelled timer nor one set for infinity move time", () => {
    const { scheduler, task } = logging();
    scheduler.cancel(scheduler.setTimeout(() => {}, 100));
    scheduler.set(new Timer(task("never")), Infinity);
    expect(scheduler.pending).toBe(0);
    scheduler.flush();
    expect(scheduler.now()).toBe(0);
  });

  it("runs up to and including a limit, and later goes on", () => {
    const { scheduler, log, task } = logging();
    for (const at of [10, 20]) scheduler.post(task("job"), at);
    scheduler.runUntil(10);
    expect(log).toEqual(["job@10"]);
    scheduler.runUntil(15);
    expect(scheduler.now()).toBe(15);
    scheduler.runUntil(99);
    expect([log, scheduler.now()]).toEqual([["job@10", "job@20"], 20]);
  });

  it.each([
    ["endAfterThisInstant", ["same@5"]],
    ["halt", []],
  ] as const)("after %s runs %j", (end, expected) => {
    const { scheduler, log, task } = logging();
    scheduler.setTimeout(() => scheduler[end](), 5);
    scheduler.post(task("same"), 5);
    scheduler.post(task("later"), 6);
    scheduler.flush();
    expect([log, scheduler.now()]).toEqual([expected, 5]);
  });

  it.each([0.5, Number.NaN])("refuses the time %f", (at) => {
    expect(() => new Scheduler().setTimeout(() => {}, at)).toThrow("whole nanoseconds");
  });

  it("drives RxJS's interval and delay, and drops their timers when they end", () => {
    const { scheduler, log, note } = logging();
    const ticks = interval(10, scheduler).pipe(map((count) => `tick${count}`));
    ticks.pipe(take(3)).subscribe(note);
    of("delayed").pipe(delay(25, scheduler)).subscribe(note);
    of("dropped").pipe(delay(99, scheduler)).subscribe(note).unsubscribe();
    scheduler.flush();
    expect(log).toEqual(["tick0@10", "tick1@20", "delayed@25", "tick2@30"]);
    expect(scheduler.now()).toBe(30);
  });

  it("is XState's clock in milliseconds, and drops the `after` of a state that is left", () => {
    const { scheduler, log, note } = logging();
    const machine = createMachine({
      initial: "first",
      states: { first: { after: { 10: "second" } }, second: { after: { 5: "third", 99: "first" } }, third: {} },
    });
    const actor = createActor(machine, { clock: scheduler.clock });
    actor.subscribe(({ value }) => note(value));
    actor.start();
    scheduler.flush();
    expect([log, scheduler.now()]).toEqual([["first@0", "second@10000000", "third@15000000"], 15e6]);
  });
});
