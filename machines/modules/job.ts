import { present } from "../core/chart.ts";
import { exponential } from "../core/random.ts";
import type { Nanos } from "../core/units.ts";
import type { Channel } from "../network/channel.ts";
import { directChannel } from "../network/channel.ts";
import type { Io } from "../protocol/io.ts";
import type { Address } from "../protocol/message.ts";
import { NO_STREAM } from "../protocol/message.ts";
import type { History, Letter, ToCpu, ToModule, Visit } from "../protocol/modules.ts";
import type { InWorld } from "../protocol/world.ts";
import type { HostMemory, ModuleFile } from "./resources.ts";
import {
  type Action,
  ALL,
  addressOf,
  type Destination,
  type ModuleAddress,
  type ModuleSpec,
  type Rule,
  SELF,
} from "./script.ts";

export interface Surroundings extends InWorld {
  readonly spec: ModuleSpec;
  /** Every module that can be reached. */
  readonly directory: readonly ModuleAddress[];
  readonly cpu: Address<ToCpu>;
  readonly hopLimit: number;
  /** These two are needed only by a script that reads, writes or holds memory. */
  readonly file?: ModuleFile;
  readonly memory?: HostMemory;
  /** Nothing if the way there does not cross the network. */
  channelTo?(other: ModuleAddress): Channel<ToModule> | undefined;
  /** Numbers the messages that the module creates. */
  readonly created: { count: number };
}

/** `$Gamma` is the sum of this many exponentials, which gives a bell with half the mean as its deviation. */
const GAMMA_SHAPE = 4;
const MOST_FREE_STEPS = 10_000;
const PAGE_BITS = 8 * 4096;

/** A request comes back in its answer, and so tells whose it is. */
export interface JobIo extends Io {
  readonly job: Job;
}

export const idOf = (name: string, { module, host }: ModuleAddress, number: number) =>
  `${name}:${module}:${host}:${number}`;

/** `onlyByName` is for built-in and overheard messages, which a rule for any message passes over. */
export function actionsFor(
  { rules, module, host }: ModuleSpec,
  letter: Letter,
  onlyByName: boolean,
): Action[] | undefined {
  const passes = (filter: string | undefined, own: string, actual: string) =>
    filter === undefined || (filter === SELF ? own : filter) === actual;
  const matches = ({ message, fromModule, fromHost }: Rule) =>
    (message === undefined ? !onlyByName : message === letter.name) &&
    passes(fromModule, module, letter.fromModule) &&
    passes(fromHost, host, letter.fromHost);
  const matching = rules.filter(matches);
  return matching.length > 0 ? matching.flatMap(({ actions }) => actions) : undefined;
}

/** One message in the hands of one thread. */
export class Job {
  private readonly module: Surroundings;
  private readonly letter: Letter;
  private readonly actions: readonly Action[];
  private readonly arrivedAt: Nanos;
  private next = 0;
  private spent = { cpu: 0, wait: 0 };
  /** What is left of the Delay in hand, and the part of it that is under way. */
  private owed = { cpu: 0, wait: 0 };
  private underWay: "cpu" | "wait" | undefined;
  private transfer:
    | { readonly write: boolean; readonly bits: number; readonly left: number; readonly since: Nanos }
    | undefined;
  private heldBits = 0;
  /** Its history goes on in another message, or is in the log. Otherwise its path ends here. */
  private isAccountedFor = false;

  constructor(module: Surroundings, letter: Letter, actions: readonly Action[]) {
    this.module = module;
    this.letter = letter;
    this.actions = actions;
    this.arrivedAt = module.world.now();
  }

  /** Works until it must wait for the CPU, the clock or the storage. Tells whether it is done. */
  proceed(ioFailed = false): boolean {
    const { world, cpu, spec } = this.module;
    const { transfer } = this;
    this.settle(ioFailed);
    if (transfer && transfer.left > 0) {
      this.move(transfer.write, transfer.left);
      return false;
    }
    while (this.owed.cpu + this.owed.wait === 0) {
      const action = this.actions[this.next++];
      if (!action) return this.finish();
      this.perform(action);
      if (this.transfer) return false;
    }
    const [self, streamId] = [addressOf(spec), NO_STREAM];
    this.underWay = this.owed.cpu > 0 ? "cpu" : "wait";
    if (this.underWay === "cpu")
      world.send(cpu, { type: "CPU_REQUST", streamId, job: this, time: this.owed.cpu, replyTo: self });
    else world.send<ToModule>(self, { type: "MDL_RESUME", streamId, job: this }, this.owed.wait);
    return false;
  }

  private settle(ioFailed = false): void {
    const {
      transfer,
      module: { world },
    } = this;
    this.transfer = undefined;
    if (transfer) {
      world.observe({
        kind: "mdlMoved",
        write: transfer.write,
        bits: ioFailed ? 0 : transfer.bits,
        time: world.now() - transfer.since,
      });
      this.spent.wait += world.now() - transfer.since;
    }
    const part = this.underWay;
    if (!part) return;
    this.module.world.observe({ kind: "mdlSpent", on: part, time: this.owed[part] });
    this.spent[part] += this.owed[part];
    this.owed[part] = 0;
  }

  private perform(action: Action): void {
    const { letter, module } = this;
    if (action.kind === "delay") {
      this.owed = { cpu: this.draw(action.cpu, action.shape), wait: this.draw(action.wait, action.shape) };
    } else if (action.kind === "record") {
      module.world.observe({ kind: "mdlRecorded", letter, visit: this.visit(letter.name) });
      this.isAccountedFor = true;
    } else if ("bits" in action) {
      if (action.kind === "hold") this.hold(action.bits);
      else this.move(action.kind === "write", action.bits);
    } else if (action.kind === "create") {
      this.create(action);
    } else if (letter.hop > 1) {
      const history = { visit: this.visit(letter.name), earlier: letter.history };
      this.post(
        { ...letter, hop: letter.hop - 1, history, freeSteps: this.freeSteps(letter.hop === Infinity) },
        action,
      );
      this.isAccountedFor = true;
    }
  }

  /** At a random place in the module's file. A transfer larger than the file takes several requests. */
  private move(write: boolean, bits: number): void {
    const { world, spec, file } = this.module;
    const { layer, path, bits: fileBits } = present(file, "file");
    const length = Math.min(bits, fileBits);
    const offset = PAGE_BITS * Math.floor((world.random("places")() * (fileBits - length)) / PAGE_BITS);
    const io: JobIo = {
      job: this,
      replyTo: addressOf(spec),
      streamId: NO_STREAM,
      file: path,
      offset,
      length,
      write,
      deadline: world.now(),
    };
    this.transfer = { write, bits: length, left: bits - length, since: world.now() };
    world.send(layer, { type: "IO_REQUST", streamId: NO_STREAM, io });
  }

  private hold(bits: number): void {
    const paged = present(this.module.memory, "memory").hold(this, bits);
    this.heldBits += bits;
    this.module.world.observe({ kind: "mdlHeld", bits });
    if (paged > 0) this.move(true, paged);
  }

  private create(action: Extract<Action, { kind: "create" }>): void {
    const { message: name, newSession, copyHistory, hop = this.module.hopLimit } = action;
    const messageId = idOf(name, this.module.spec, ++this.module.created.count);
    // Without the history of its cause, a message's life begins now, and the delays before that are not its own.
    const history: History = copyHistory
      ? { visit: this.visit(name), earlier: this.letter.history }
      : { visit: { ...this.visit(name), service: 0, cpu: 0, wait: 0 }, earlier: undefined };
    this.isAccountedFor ||= copyHistory;
    const sessionId = newSession ? messageId : this.letter.sessionId;
    this.post({ name, messageId, sessionId, hop, history, freeSteps: this.freeSteps(true) }, action);
  }

  private post(letter: Omit<Letter, "fromModule" | "fromHost">, destination: Destination): void {
    const { world, spec, directory } = this.module;
    if (letter.freeSteps > MOST_FREE_STEPS) {
      world.observe({ kind: "mdlLoop", name: letter.name });
      return;
    }
    const { module = spec.module, host = spec.host } = destination;
    const receivers = directory.filter(
      (to) => (module === ALL || to.module === module) && (host === ALL || to.host === host),
    );
    if (receivers.length === 0) world.observe({ kind: "mdlDiscarded" });
    const signed = { ...letter, fromModule: spec.module, fromHost: spec.host };
    for (const to of receivers) {
      const channel = this.module.channelTo?.(to);
      const sent = channel ? { ...signed, freeSteps: 0, sentAt: world.now() } : signed;
      (channel ?? directChannel<ToModule>(addressOf(to))).send(world, {
        type: "MDL_LETTER",
        streamId: NO_STREAM,
        letter: sent,
      });
    }
  }

  private finish(): true {
    const { letter, heldBits, module } = this;
    if (heldBits > 0) {
      module.memory?.release(this, heldBits);
      module.world.observe({ kind: "mdlHeld", bits: -heldBits });
    }
    if (!this.isAccountedFor)
      this.module.world.observe({ kind: "mdlPathEnded", letter, visit: this.visit(letter.name) });
    return true;
  }

  private freeSteps(isFree: boolean): number {
    return this.spent.cpu + this.spent.wait > 0 ? 0 : this.letter.freeSteps + Number(isFree);
  }

  private visit(message: string): Visit {
    const { world, spec } = this.module;
    return { message, module: spec.module, host: spec.host, service: world.now() - this.arrivedAt, ...this.spent };
  }

  private draw(mean: Nanos, shape: "none" | "exp" | "gamma"): Nanos {
    if (shape === "none" || mean === 0) return mean;
    const stages = shape === "exp" ? 1 : GAMMA_SHAPE;
    let time = 0;
    for (let stage = 0; stage < stages; stage++) time += exponential(mean / stages, this.module.world.random("delays"));
    return time;
  }

  toJSON(): string {
    return this.letter.messageId;
  }
}
