import { setup } from "xstate";
import { failOnAnyOther, narrow } from "../core/chart.ts";
import { Queue } from "../core/containers/queue.ts";
import type { Nanos } from "../core/units.ts";
import { NO_STREAM } from "../protocol/message.ts";
import type { Letter, ToModule } from "../protocol/modules.ts";
import type { JobIo } from "./job.ts";
import { actionsFor, idOf, Job, type Surroundings } from "./job.ts";
import { addressOf, BEGIN, END } from "./script.ts";

export const SERVER_HOST = "server";

type Input = Omit<Surroundings, "created">;

interface Context extends Surroundings {
  readonly running: Set<Job>;
  readonly waiting: Queue<Job>;
}

function newLetter({ hopLimit }: Context, name: string, id: string, fromModule: string, fromHost: string): Letter {
  return { name, messageId: id, sessionId: id, hop: hopLimit, fromModule, fromHost, history: undefined, freeSteps: 0 };
}

/** The time on the network becomes a step of the message's history. */
function afterCrossing({ sentAt, ...letter }: Letter, now: Nanos): Letter {
  if (sentAt === undefined) return letter;
  const visit = {
    message: letter.name,
    module: "network",
    host: letter.fromHost,
    service: now - sentAt,
    cpu: 0,
    wait: now - sentAt,
  };
  return { ...letter, history: { visit, earlier: letter.history } };
}

function accept(context: Context, letter: Letter, onlyByName: boolean): void {
  const { world, spec, running, waiting } = context;
  const actions = actionsFor(spec, letter, onlyByName);
  if (!actions && onlyByName) return;
  waiting.push(new Job(context, letter, actions ?? []));
  world.observe({ kind: "mdlReceived", backlog: running.size + waiting.length });
}

const arrival = { target: "#module.choosing", actions: ["accept", "dispatch"] } as const;
const progress = { target: "#module.choosing", actions: ["resume", "dispatch"] } as const;

/** One scripted module. It has `Threads` messages in hand at most, and the rest wait in order. */
export const scriptedModule = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToModule },
  guards: {
    isEnd: ({ event }) => narrow(event, "MDL_LETTER").letter.name === END,
    isNotEnd: ({ event }) => narrow(event, "MDL_LETTER").letter.name !== END,
    hasBacklog: ({ context }) => context.waiting.length > 0,
    isDone: ({ context }) => context.running.size === 0,
  },
  actions: {
    begin: ({ context, context: { world, spec } }) => {
      const letter = newLetter(context, BEGIN, idOf(BEGIN, spec, 0), spec.module, spec.host);
      world.send<ToModule>(addressOf(spec), { type: "MDL_LETTER", streamId: NO_STREAM, letter });
    },
    accept: ({ context, event }) => {
      const { letter } = narrow(event, "MDL_LETTER");
      accept(context, afterCrossing(letter, context.world.now()), letter.name === BEGIN || letter.name === END);
    },
    overhear: ({ context, event }) => {
      const { name, from, streamId } = narrow(event, "BUS_OVERHEARD");
      const letter = newLetter(context, name, idOf(name, context.spec, ++context.created.count), from, SERVER_HOST);
      accept(context, { ...letter, sessionId: `stream:${streamId}` }, true);
    },
    dispatch: ({ context: { spec, running, waiting } }) => {
      while (running.size < spec.threads && waiting.length > 0) {
        const job = waiting.shift() as Job;
        if (!job.proceed()) running.add(job);
      }
    },
    resume: ({ context, event }) => {
      const news = narrow(event, "MDL_RESUME", "CPU_FINISH", "IO_FINISH");
      const job = (news.type === "IO_FINISH" ? (news.io as JobIo) : news).job as Job;
      if (job.proceed(news.type === "IO_FINISH" && news.failed)) context.running.delete(job);
    },
    discard: ({ context }) => context.world.observe({ kind: "mdlDiscarded" }),
    reportEnd: ({ context }) => context.world.observe({ kind: "mdlEnded" }),
  },
}).createMachine({
  id: "module",
  context: ({ input }) => ({ ...input, created: { count: 0 }, running: new Set(), waiting: new Queue() }),
  entry: "begin",
  initial: "idle",
  states: {
    choosing: {
      always: [
        { guard: "hasBacklog", target: "saturated" },
        { guard: "isDone", target: "idle" },
        { target: "working" },
      ],
    },
    idle: {},
    working: { on: { MDL_RESUME: progress, CPU_FINISH: progress, IO_FINISH: progress } },
    saturated: {
      description: "Every thread is taken, and messages wait.",
      on: {
        MDL_LETTER: { guard: "isNotEnd", actions: "accept" },
        BUS_OVERHEARD: { actions: "overhear" },
        MDL_RESUME: progress,
        CPU_FINISH: progress,
        IO_FINISH: progress,
      },
    },
    stopping: {
      initial: "finishing",
      states: {
        finishing: {
          description: "It has had $End, and finishes what came before.",
          always: { guard: "isDone", target: "ended" },
          on: {
            MDL_RESUME: { actions: progress.actions },
            CPU_FINISH: { actions: progress.actions },
            IO_FINISH: { actions: progress.actions },
          },
        },
        ended: { entry: "reportEnd" },
      },
      on: { MDL_LETTER: { actions: "discard" }, BUS_OVERHEARD: {} },
    },
  },
  on: {
    MDL_LETTER: [{ guard: "isEnd", target: ".stopping", actions: arrival.actions }, arrival],
    BUS_OVERHEARD: { target: ".choosing", actions: ["overhear", "dispatch"] },
    ...failOnAnyOther,
  },
});
