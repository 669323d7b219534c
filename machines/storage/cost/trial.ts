import type { StoragePart } from "../../capacity/service-queue.ts";
import { lastAtOrBelow } from "../../core/containers/bisect.ts";
import { Queue } from "../../core/containers/queue.ts";
import type { Random } from "../../core/random.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import type { Io } from "../../protocol/io.ts";
import { CommandQueue } from "../drive/command-queue.ts";
import type { Mechanism } from "../drive/job.ts";
import { jobOf } from "../drive/job.ts";
import type { DriveRun } from "../volume/raid.ts";
import { linkTimeOf } from "./link-cost.ts";
import type { SampleCall, SampleRequest } from "./sample-requests.ts";
import type { Setting } from "./setting.ts";

/** What all requests pass through, besides the drives. */
export const SHARED_PARTS = ["storage network", "controller", "file system"] as const satisfies StoragePart[];
export type SharedPart = (typeof SHARED_PARTS)[number];

interface TrialDrive {
  readonly mechanism: Mechanism;
  readonly queue: CommandQueue;
  /** By request. */
  readonly busy: Float64Array;
  isActive: boolean;
  doneAt: Nanos;
  /** The time from the start of each round to its last access, over all rounds. */
  span: Nanos;
}

/**
 * Plays rounds of sample requests through the drives' own queues and mechanics, the bus and the links, without
 * machines or messages, and books the time that each takes of each part.
 */
export class Trial {
  readonly drives: readonly TrialDrive[];
  /** By request. */
  readonly shared: Record<SharedPart, Float64Array>;
  /** From the start of each round to its last answer, and the part of that after the last drive's access. */
  span: Nanos = 0;
  tail: Nanos = 0;
  wasWindowFull = false;
  private readonly setting: Setting;
  private readonly freeAt: Record<SharedPart, Nanos> = { "storage network": 0, controller: 0, "file system": 0 };
  /** Latest first. */
  private readonly agenda: { readonly at: Nanos; readonly act: () => void }[] = [];
  private readonly waitingCalls = new Queue<() => void>();
  private readonly followers = new Map<Io, () => void>();
  private callsInFlight = 0;
  private now: Nanos = 0;

  constructor(setting: Setting, requests: readonly SampleRequest[], perRound: number, random: Random) {
    const byRequest = () => new Float64Array(requests.length);
    this.setting = setting;
    this.shared = { "storage network": byRequest(), controller: byRequest(), "file system": byRequest() };
    this.drives = Array.from({ length: setting.raid.disks }, () => ({
      mechanism: setting.drive.mechanismAt(random()),
      queue: new CommandQueue(setting.scheduling),
      busy: byRequest(),
      isActive: false,
      doneAt: 0,
      span: 0,
    }));
    for (let first = 0; first < requests.length; first += perRound)
      this.playRound(requests.slice(first, first + perRound), first, perRound);
  }

  private playRound(requests: readonly SampleRequest[], first: number, perRound: number): void {
    const { diskRound, openTime } = this.setting;
    const begun = (Math.floor(this.now / diskRound) + 1) * diskRound;
    this.now = begun;
    for (const [index, { write, opens, calls }] of requests.entries()) {
      const request = {
        streamId: first + index,
        deadline: begun + diskRound + Math.floor((index * diskRound) / perRound),
      };
      this.use("file system", request.streamId, opens * openTime, () => {
        for (const call of calls) this.waitingCalls.push(() => this.call(request, call, write));
        this.fillWindow();
      });
    }
    for (let next = this.agenda.pop(); next; next = this.agenda.pop()) {
      this.now = next.at;
      next.act();
    }
    const drivesDoneAt = Math.max(begun, ...this.drives.map(({ doneAt }) => doneAt));
    for (const drive of this.drives) drive.span += Math.max(0, drive.doneAt - begun);
    this.now = Math.max(this.now, drivesDoneAt);
    this.span += this.now - begun;
    this.tail += this.now - drivesDoneAt;
  }

  private fillWindow(): void {
    for (; this.waitingCalls.length > 0 && this.callsInFlight < this.setting.way.window; this.callsInFlight++)
      this.at(this.now, this.waitingCalls.shift() as () => void);
    this.wasWindowFull ||= this.waitingCalls.length > 0;
  }

  private call(request: Pick<Io, "streamId" | "deadline">, { linkBits, stages }: SampleCall, write: boolean): void {
    const { way } = this.setting;
    const crossLink = (then: () => void) =>
      this.use("storage network", request.streamId, way.links.length > 0 ? linkTimeOf(way, linkBits) : 0, then);
    const end = () => {
      this.callsInFlight--;
      this.fillWindow();
    };
    if (write) crossLink(() => this.access(request, stages, end));
    else this.access(request, stages, () => crossLink(end));
  }

  private access(
    request: Pick<Io, "streamId" | "deadline">,
    [runs, ...later]: readonly DriveRun[][],
    then: () => void,
  ): void {
    if (!runs) {
      then();
      return;
    }
    const {
      busRate,
      drive: { figures },
    } = this.setting;
    let awaited = runs.length + 1;
    const join = () => --awaited === 0 && this.access(request, later, then);
    for (const { drive: index, offset, length, write } of runs) {
      const io: Io = {
        replyTo: "",
        file: "",
        streamId: request.streamId,
        deadline: request.deadline,
        offset,
        length,
        write,
      };
      const drive = this.drives[index] as TrialDrive;
      this.followers.set(io, join);
      drive.queue.add(jobOf(io, figures.capacityBits, this.now));
      if (!drive.isActive) this.at(this.now, () => this.serve(drive));
      drive.isActive = true;
    }
    this.use("controller", request.streamId, (sumOf(runs, ({ length }) => length) * SECOND) / busRate, join);
  }

  private serve(drive: TrialDrive): void {
    const { mechanism, queue } = drive;
    const job = queue.take(mechanism, this.now);
    drive.isActive = job !== undefined;
    if (!job) return;
    const { doneAt, busy } = mechanism.serve(job, this.now, this.now - job.arrivedAt);
    (drive.busy[job.io.streamId] as number) += busy;
    drive.doneAt = Math.max(doneAt, mechanism.freeAt);
    this.at(doneAt, () => {
      this.serve(drive);
      this.followers.get(job.io)?.();
      this.followers.delete(job.io);
    });
  }

  /** In order of arrival. */
  private use(part: SharedPart, request: number, time: Nanos, then: () => void): void {
    if (time === 0) {
      then();
      return;
    }
    (this.shared[part][request] as number) += time;
    this.freeAt[part] = Math.max(this.now, this.freeAt[part]) + Math.ceil(time);
    this.at(this.freeAt[part], then);
  }

  private at(at: Nanos, act: () => void): void {
    const { agenda } = this;
    const place = lastAtOrBelow(agenda.length, (index) => -(agenda[index]?.at ?? 0), -at - 0.5) + 1;
    agenda.splice(place, 0, { at, act });
  }
}
