import { availableParallelism } from "node:os";
import { createActor } from "xstate";
import { remembered } from "../../../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../../../machines/core/units.ts";
import { scriptedModule } from "../../../../machines/modules/module.ts";
import { addressOf, does, type ModuleAddress } from "../../../../machines/modules/script.ts";
import type { ToLayer } from "../../../../machines/protocol/io.ts";
import { type Message, NO_STREAM } from "../../../../machines/protocol/message.ts";
import type { ToCpu, ToModule } from "../../../../machines/protocol/modules.ts";
import type { Observation } from "../../../../machines/protocol/observation.ts";
import type { World } from "../../../../machines/protocol/world.ts";
import { logEntryOf } from "../../../formats/mdl/log-files.ts";
import type { PlacedModule } from "../../../formats/mdl/read-system.ts";
import { randomStream } from "../../../kernel/random.ts";
import { ModuleLog } from "../../../simulation/module-log.ts";
import { FLOOD_ADVICE, MOST_BACKLOG, runawayWatch } from "../../../simulation/runaway.ts";
import { InputError, refuse } from "../../../support/problem.ts";
import { showBytes } from "../../../support/show.ts";
import type { MdlOptions } from "../simulate.ts";
import { Burner } from "./burner.ts";
import { listen } from "./listener.ts";
import { Peer } from "./peer.ts";
import { LIVE_LIMITS, realMemory, ScratchFile } from "./resources.ts";
import { encode } from "./wire.ts";

export interface LiveOrder extends MdlOptions {
  readonly spec: PlacedModule;
  /** Each with the network address at which it is reached. */
  readonly directory: readonly (ModuleAddress & { readonly reachedAt: string })[];
  readonly listen: string;
  /** Present if the script reads or writes. */
  readonly scratchFile?: string;
}

export interface Signals {
  /** The module listens; it begins once this resolves. */
  ready(): Promise<void>;
  readonly stop: AbortSignal;
  warn(text: string): void;
  /** The launcher keeps the log, so that it survives this process. */
  record(entry: string): void;
}

const CPU = "cpu";
/** Node's timers overflow beyond this. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

function after(delay: Nanos, act: () => void): void {
  const millis = Math.ceil(delay / 1e6);
  if (millis === 0) setImmediate(act);
  else if (millis <= LONGEST_TIMER_MS) setTimeout(act, millis);
  else setTimeout(() => after(delay - LONGEST_TIMER_MS * 1e6, act), LONGEST_TIMER_MS);
}

function unavailable(): never {
  throw new Error("a live module has no use for this");
}

/** Runs one module on the wall clock, until $End, the time limit or the signal to stop. */
export async function runLive(order: LiveOrder, signals: Signals): Promise<ReturnType<ModuleLog["result"]>> {
  const { spec, directory } = order;
  const self = addressOf(spec);
  const log = new ModuleLog([spec], directory);
  const runaway = runawayWatch([spec], true);
  const burner = new Burner(order.cores ?? availableParallelism());
  const peers = new Map(directory.map((peer) => [addressOf(peer), new Peer(peer.reachedAt, peer.port)]));
  const streams = new Map<string, () => number>();
  const ending = new AbortController();
  const giveUp = (what: string, advice: string) => ending.abort(new InputError([{ place: spec.place, what, advice }]));
  const flood = () => giveUp("a flood of messages is piling up", FLOOD_ADVICE);
  const failIo = ({ code }: NodeJS.ErrnoException) =>
    giveUp(`its scratch file cannot be used (${code})`, "choose another --scratch");
  const scratch =
    order.scratchFile === undefined
      ? undefined
      : await ScratchFile.create(order.scratchFile, does(spec, "read")).catch(failIo);
  const memory = realMemory(() =>
    giveUp(`it would hold more than ${showBytes(LIVE_LIMITS.memoryBits)}`, "hold less, or limit its Threads"),
  );
  let [ownMessages, hasEnded] = [0, false];

  function observe(observation: Observation): void {
    log.note(self, observation);
    if (observation.kind === "mdlRecorded") signals.record(logEntryOf(observation));
    runaway(world.now(), self, observation);
    hasEnded ||= observation.kind === "mdlEnded";
    if (hasEnded) ending.abort(null);
  }

  const deliver = (message: ToModule) => {
    if (!ending.signal.aborted) actor.send(message);
  };

  function send(to: string, message: Message, delay: Nanos = 0): void {
    const sent = message as ToModule | ToCpu | ToLayer;
    if (sent.type === "IO_REQUST") {
      scratch
        ?.move(sent.io)
        .then(() => deliver({ type: "IO_FINISH", streamId: NO_STREAM, io: sent.io, failed: false }), failIo);
    } else if (sent.type === "CPU_REQUST") {
      burner.burn(sent.time, () => deliver({ type: "CPU_FINISH", streamId: NO_STREAM, job: sent.job }));
    } else if (to === self) {
      if (++ownMessages > 2 * MOST_BACKLOG) flood();
      after(delay, () => {
        ownMessages--;
        deliver(sent as ToModule);
      });
    } else if (sent.type === "MDL_LETTER") {
      const outcome = peers.get(to)?.send(encode(sent.letter));
      if (outcome === "flooded") flood();
      if (outcome === "dropped") observe({ kind: "mdlDiscarded" });
    }
  }

  const world: World = {
    now: () => Math.round(performance.now() * 1e6),
    send,
    observe,
    random: (purpose) => remembered(streams, purpose, () => randomStream(order.seed, `${self}/${purpose}`)),
    forward: unavailable,
    alarm: unavailable,
    newStreamId: unavailable,
  };
  const actor = createActor(scriptedModule, {
    input: {
      world,
      spec,
      directory,
      cpu: CPU,
      hopLimit: order.hopLimit || Infinity,
      memory,
      file: { layer: "disk", path: "", bits: LIVE_LIMITS.fileBits },
    },
  });
  actor.subscribe({ error: (error) => ending.abort(error) });

  const stopListening = await listen(order.listen, spec.port, {
    receive: (letter) => deliver({ type: "MDL_LETTER", streamId: NO_STREAM, letter }),
    reject: () => signals.warn(`${spec.module} cut off a connection that sent something other than a message`),
  }).catch(({ code }: NodeJS.ErrnoException) =>
    refuse(
      spec.place,
      `${spec.module} cannot listen on ${order.listen}:${spec.port} (${code})`,
      "give it another Port, or another --listen",
    ),
  );

  await signals.ready();
  actor.start();
  if (order.until !== undefined) after(order.until, () => ending.abort(null));
  const stopped = AbortSignal.any([ending.signal, signals.stop]);
  if (!stopped.aborted) await new Promise((resolve) => stopped.addEventListener("abort", resolve));
  ending.abort(null);

  stopListening();
  const unsent = await Promise.all(
    [...peers.values()].map((peer) => peer.close(() => !hasEnded || signals.stop.aborted)),
  );
  for (let left = unsent.reduce((sum, count) => sum + count, 0); left > 0; left--)
    log.note(self, { kind: "mdlDiscarded" });
  await burner.close();
  if (ending.signal.reason) throw ending.signal.reason;
  return log.result();
}
