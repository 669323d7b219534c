import { present } from "../core/chart.ts";
import { Queue } from "../core/containers/queue.ts";
import type { Nanos } from "../core/units.ts";
import { reportWaiting } from "../protocol/statistic.ts";
import type { Alarm, World } from "../protocol/world.ts";

export interface Task {
  readonly time: Nanos;
  readonly arrivedAt: Nanos;
  done(): void;
}

/** Tasks that run one after another. */
export class Thread {
  readonly tasks = new Queue<Task>();
  /** Of the oldest task. */
  spent: Nanos = 0;
  isScheduled = false;
}

interface Core {
  readonly alarm: Alarm;
  thread?: Thread;
  /** When its thread got it, and up to when that thread has been charged. */
  since: Nanos;
  chargedTo: Nanos;
}

/** A CPU's cores and the threads that wait for them. The CPU's chart decides who gets a core, and when. */
export class RunQueue {
  private readonly world: World;
  private readonly quantum: Nanos;
  private readonly cores: Core[];
  private readonly ready = new Queue<Thread>();

  /** The alarm of core n rings with n as its STREAM_ID. */
  constructor(world: World, cores: number, quantum: Nanos) {
    this.world = world;
    this.quantum = quantum;
    this.cores = Array.from({ length: cores }, (_, streamId) => ({
      alarm: world.alarm({ type: "WAKE", streamId }),
      since: 0,
      chargedTo: 0,
    }));
  }

  get freeCores(): number {
    let free = 0;
    for (const { thread } of this.cores) if (!thread) free++;
    return free;
  }

  get waiting(): number {
    return this.ready.length;
  }

  /** A thread that had nothing to do now waits for a core. */
  add(thread: Thread, task: Task): void {
    thread.tasks.push(task);
    if (!thread.isScheduled) this.ready.push(thread);
    thread.isScheduled = true;
  }

  startOnFreeCore(): void {
    this.assign(
      present(
        this.cores.find(({ thread }) => !thread),
        "free core",
      ),
      this.ready.shift(),
    );
  }

  /** Every core's alarm now also rings at the end of its thread's quantum. */
  beginTimeSlicing(): void {
    for (const core of this.cores) this.setAlarm(core);
  }

  isThreadDone(core: number): boolean {
    return this.coreAt(core).thread.tasks.length === 0;
  }

  /** Whether the thread has had its quantum, and will still have work once it is charged for it. */
  isQuantumOver(core: number): boolean {
    const { thread, since, chargedTo } = this.coreAt(core);
    const now = this.world.now();
    const hasWorkLeft = thread.tasks.length > 1 || thread.spent + now - chargedTo < (thread.tasks.peek()?.time ?? 0);
    return hasWorkLeft && now >= since + this.quantum;
  }

  /** Books the time that the thread has had, and finishes its oldest task if that was enough. */
  charge(coreNumber: number): void {
    const core = this.coreAt(coreNumber);
    const { thread } = core;
    const { arrivedAt, time, done } = present(thread.tasks.peek(), "task");
    thread.spent += this.world.now() - core.chargedTo;
    core.chargedTo = this.world.now();
    if (thread.spent < time) return;
    thread.tasks.shift();
    thread.spent = 0;
    this.world.observe({ kind: "work", arrivedAt, busy: time, bits: 0, servers: this.cores.length });
    done();
  }

  keepRunning(core: number): void {
    this.setAlarm(this.coreAt(core));
  }

  /** The core goes to the thread that has waited longest, if any. Its own thread waits again if it has work left. */
  handOver(coreNumber: number): void {
    const core = this.coreAt(coreNumber);
    const { thread } = core;
    thread.isScheduled = thread.tasks.length > 0;
    if (thread.isScheduled) this.ready.push(thread);
    this.assign(core, this.ready.shift());
  }

  reportUnfinished(): void {
    const { world, cores } = this;
    const running = cores.flatMap(({ thread, chargedTo }) =>
      thread ? { thread, uncharged: world.now() - chargedTo } : [],
    );
    for (const { thread, uncharged } of [
      ...running,
      ...Array.from(this.ready, (thread) => ({ thread, uncharged: 0 })),
    ]) {
      const [oldest, ...others] = thread.tasks;
      if (oldest)
        world.observe({
          kind: "workUnfinished",
          arrivedAt: oldest.arrivedAt,
          busy: thread.spent + uncharged,
          servers: cores.length,
        });
      reportWaiting(world, others);
    }
  }

  private coreAt(core: number) {
    return this.cores[core] as Core & { thread: Thread };
  }

  private assign(core: Core, thread: Thread | undefined): void {
    const now = this.world.now();
    Object.assign(core, { thread, since: now, chargedTo: now });
    if (thread) this.setAlarm(core);
  }

  /** A thread with nothing left stays a nanosecond, since what it has just done may give it more. */
  private setAlarm({ alarm, thread, since, chargedTo }: Core): void {
    const task = thread?.tasks.peek();
    const doneAt = thread && task ? chargedTo + task.time - thread.spent : chargedTo + 1;
    alarm.set(task && this.waiting > 0 ? Math.min(doneAt, since + this.quantum) : doneAt);
  }

  toJSON(): string {
    return `${this.ready.length} threads ready`;
  }
}
