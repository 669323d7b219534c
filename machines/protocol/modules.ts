import type { Nanos } from "../core/units.ts";
import type { FromLayer } from "./io.ts";
import type { Address, Message, Messages } from "./message.ts";

/** What one module did to a message. */
export interface Visit {
  readonly message: string;
  readonly module: string;
  readonly host: string;
  readonly service: Nanos;
  readonly cpu: Nanos;
  readonly wait: Nanos;
}

/** Newest first, and shared between copies, so that a long loop costs no more per hop than a short one. */
export interface History {
  readonly visit: Visit;
  readonly earlier: History | undefined;
}

/** A message of the Module Definition Language. */
export interface Letter {
  readonly name: string;
  readonly messageId: string;
  readonly sessionId: string;
  /** How many more times it may be delivered, this one included. */
  readonly hop: number;
  readonly fromModule: string;
  readonly fromHost: string;
  readonly history: History | undefined;
  /** Steps that neither took time nor used up a hop limit. Very many mean a loop without end. */
  readonly freeSteps: number;
  /** Present while it crosses the network. */
  readonly sentAt?: Nanos;
}

export type ToModule =
  | FromLayer
  | Messages<{
      MDL_LETTER: { letter: Letter };
      MDL_RESUME: { job: object };
      CPU_FINISH: { job: object };
      /** The server has sent a message that one of the module's rules names. */
      BUS_OVERHEARD: { name: string; from: string };
    }>;

export type ToCpu = Messages<{
  CPU_REQUST: { job: object; time: Nanos; replyTo: Address<ToModule> };
  /** A message for one of the server's managers, which gets it once its CPU time is spent. */
  BUS_DIVERTED: { from: string; to: string; message: Message };
}>;

export function visitsIn(history: History | undefined): Visit[] {
  const visits: Visit[] = [];
  for (let link = history; link; link = link.earlier) visits.push(link.visit);
  return visits.reverse();
}
