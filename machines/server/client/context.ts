import { assign, setup } from "xstate";
import type { ServerSettings } from "../../capacity/parameters.ts";
import { present } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import type { Film } from "../../media/film.ts";
import { MEMORY, NETWORK_MANAGER, type ToClientManager } from "../../protocol/addresses.ts";
import type { ServiceQuality } from "../../protocol/admission.ts";
import type { Mode, RunEnd, Wake } from "../../protocol/message.ts";
import { signal } from "../../protocol/signal.ts";
import type { Alarm, OnStream } from "../../protocol/world.ts";
import type { Timetable } from "./timetable.ts";

export interface Input extends OnStream {
  readonly server: ServerSettings;
}

export interface Request {
  readonly name: string;
  readonly mode: Mode;
  readonly startBlock: number;
  readonly loops: boolean;
  readonly quality?: ServiceQuality;
}

export interface Context extends Input {
  readonly alarm: Alarm;
  /** The client has asked to disconnect. */
  readonly leaving: boolean;
  readonly request?: Request;
  readonly film?: Film;
  readonly fifoBits: number;

  readonly timetable?: Timetable;
  /** The client has said BUFFUL, and not yet RESTART. */
  readonly isHeld: boolean;
  readonly bitsOnDisk: number;
  readonly stagingSince: Nanos;
  /**
   * The blocks sent of all the connection's films together, and the time spent waiting for tape that the client has not yet
   * been told of. It changes in place.
   */
  readonly tally: { sentBlocks: number; staging: Nanos };
  readonly receivedBlocks: number;
  readonly writtenBlocks: number;
  readonly writeDue: Nanos;
}

export type Event = ToClientManager | Wake | RunEnd;

export const filmOf = ({ film }: Context) => present(film, "film");
export const requestOf = ({ request }: Context) => present(request, "request");

const REASONS = {
  unknownFilm: "the server has no finished film of that name",
  nameTaken: "a film of that name exists already",
  inService: "another film or service needs MS_END first",
  dataLost: "the storage has lost data",
  notStopped: "fast-forward and rewind need playback to be stopped first",
};

/** What the lifecycle, the play states and the recording states of a client manager's child have in common. */
export const streamSetup = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as Event },
  actions: {
    confirm: signal(NETWORK_MANAGER, "CLTNWK_CFMOK"),
    forbid: ({ context: { world, streamId } }, reason: keyof typeof REASONS) =>
      world.send(NETWORK_MANAGER, { type: "CLTNWK_CFMERR", streamId, outcome: "error", reason: REASONS[reason] }),
    abort: ({ context: { world, streamId } }) => {
      world.observe({ kind: "streamFailed", streamId, reason: REASONS.dataLost, timedOut: false });
      world.send(NETWORK_MANAGER, { type: "CLTNWK_ABORT", streamId, reason: REASONS.dataLost });
    },
    allocateFifo: ({ context }) => {
      const { world, streamId, fifoBits } = context;
      world.send(MEMORY, { type: "CLTMEM_ALLFIF", streamId, fifoBits, mode: requestOf(context).mode });
    },
    resetFifo: signal(MEMORY, "CLTMEM_RESSTR"),
    clearAlarm: ({ context }) => context.alarm.clear(),
    hold: assign({ isHeld: true }),
    release: assign({ isHeld: false }),
    confirmHold: signal(NETWORK_MANAGER, "CLTNWK_BUFOK"),
    noteLeaving: assign({ leaving: true }),
  },
});

export const forbid = (reason: keyof typeof REASONS) => ({ type: "forbid", params: reason }) as const;
