import { Queue } from "../core/containers/queue.ts";
import type { Nanos } from "../core/units.ts";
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

/** Round robin: a thread keeps its core until it has nothing to do, or has had a quantum while another waits. */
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

  get isIdle(): boolean {
    return this.cores.every(({ thread }) => !thread);
  }

  get isContended(): boolean {
    return this.ready.length > 0;
  }

  add(thread: Thread, task: Task): void {
    thread.tasks.push(task);
    if (thread.isScheduled) return;
    thread.isScheduled = true;
    const free = this.cores.find((core) => !core.thread);
    if (free) {
      this.assign(free, thread);
      return;
    }
    this.ready.push(thread);
    if (this.ready.length === 1) for (const core of this.cores) this.setAlarm(core);
  }

  wake(coreNumber: number): void {
    const core = this.cores[coreNumber] as Core;
    const thread = core.thread as Thread;
    const now = this.world.now();
    const task = thread.tasks.peek();
    thread.spent += now - core.chargedTo;
    core.chargedTo = now;
    if (task && thread.spent >= task.time) {
      thread.tasks.shift();
      thread.spent = 0;
      this.world.observe({
        kind: "work",
        arrivedAt: task.arrivedAt,
        busy: task.time,
        bits: 0,
        servers: this.cores.length,
      });
      task.done();
    }
    if (task && !(this.isContended && now >= core.since + this.quantum && thread.tasks.length > 0)) {
      this.setAlarm(core);
      return;
    }
    thread.isScheduled = task !== undefined;
    if (task) this.ready.push(thread);
    else thread.spent = 0;
    this.assign(core, this.ready.shift());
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
    alarm.set(task && this.isContended ? Math.min(doneAt, since + this.quantum) : doneAt);
  }

  toJSON(): string {
    return `${this.ready.length} threads ready`;
  }
}
