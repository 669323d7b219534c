import { assign, setup } from "xstate";
import { type TransferSettings, transferRound } from "../../capacity/retrieval/rounds.ts";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import { Film } from "../../media/film.ts";
import { DEVICE, DIRECTORY, DISK, ROUNDS, TAPE, type ToSystem } from "../../protocol/addresses.ts";
import type { Medium } from "../../protocol/message.ts";
import type { FileUse, OperatingSystemToDevice } from "../../protocol/operating-system.ts";
import { signal } from "../../protocol/signal.ts";
import type { Access } from "../../protocol/storage.ts";
import type { OnStream } from "../../protocol/world.ts";
import { PendingAnswers } from "./pending-answers.ts";

export interface Input extends OnStream {
  readonly server: TransferSettings;
  /** Every finished film, by name. The operating system's children share it. */
  readonly films: Map<string, Film>;
}

interface Context extends Input {
  readonly film?: Film;
  readonly pending: Record<Medium, PendingAnswers>;
  readonly writtenBits: number;
  readonly recordedSizes: number[];
}

const filmOf = ({ film }: Context) => present(film, "open file");
const useIn = (event: ToSystem) => narrow(event, "OS_FILOPN").use;

function submit(
  { world, streamId, pending }: Context,
  medium: Medium,
  access: Access,
  answer: OperatingSystemToDevice,
) {
  pending[medium].expect(access, answer);
  if (medium === "disk") world.send(ROUNDS, { type: "OSRND_ACCESS", streamId, access });
  else world.send(TAPE, { type: "OSTAP_ACCESS", streamId, access });
}

/** An endless recording is joined half-way round its file, where its tracks are of average speed. */
function nextOffsetIn(context: Context): number {
  const { ring } = filmOf(context);
  return ring ? (Math.floor(ring.bits / 2) + context.writtenBits) % ring.bits : context.writtenBits;
}

const confirm =
  (type: "OSRET_FILOPN" | "OSRET_FILCLS") =>
  ({ context: { world, streamId } }: { context: Context }) =>
    world.send(DIRECTORY, { type, streamId, Confirm_OK: 1 });

const openFor = (use: FileUse) => ({ type: "isFor", params: use }) as const;

/** The operating system's child: one stream's file, through which it reaches the disk and the tape. */
export const systemStream = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToSystem },
  guards: { isFor: ({ event }, use: FileUse) => useIn(event) === use },
  actions: {
    tellInfo: ({ context: { world, streamId, films }, event }) => {
      const { name } = narrow(event, "OS_GETINF");
      world.send(DIRECTORY, { type: "OSRET_GETINF", streamId, File_name: name, film: films.get(name) });
    },
    deleteFile: ({ context: { world, streamId }, event }) =>
      world.send(DISK, { type: "OSDSK_FILDEL", streamId, file: narrow(event, "OS_FILDEL").name }),
    noteFile: assign(({ event }) => ({ film: narrow(event, "OS_FILOPN").film, writtenBits: 0, recordedSizes: [] })),
    createFile: ({ context, context: { world, streamId } }) =>
      world.send(DISK, {
        type: "OSDSK_FILCRT",
        streamId,
        file: filmOf(context).name,
        length: filmOf(context).fileBits,
      }),
    mountTape: ({ context, context: { world, streamId, server } }) => {
      const { period } = transferRound(filmOf(context), server, server.copySpeed);
      world.send(TAPE, { type: "OSTAP_FILOPN", streamId, file: filmOf(context).name, pace: period });
    },
    unmountTape: signal(TAPE, "OSTAP_FILCLS"),
    confirmOpening: confirm("OSRET_FILOPN"),
    confirmClosing: confirm("OSRET_FILCLS"),
    read: ({ context, event }) => {
      const { streamId, medium, firstBlock, blocks, offset, length, deadline } = narrow(event, "OS_GETDAT");
      const film = filmOf(context);
      const sizes = film.sizesOf(firstBlock, blocks);
      // The remainder of a large number is slow to compute.
      const inFilm = offset < film.bits ? offset : offset % (film.bits || 1);
      const access = {
        streamId,
        file: film.name,
        offset: inFilm,
        length,
        write: false,
        deadline,
        opens: blocks * film.filesPerBlock,
      };
      submit(context, medium, access, { type: "OSRET_GETDAT", streamId, medium, firstBlock, sizes, bits: length });
    },
    write: ({ context, event }) => {
      const { streamId, medium, sizes, bits: length, deadline } = narrow(event, "OS_PUTDAT");
      const access = {
        streamId,
        file: filmOf(context).name,
        offset: nextOffsetIn(context),
        length,
        write: true,
        deadline,
        opens: sizes.length * filmOf(context).filesPerBlock,
      };
      submit(context, medium, access, {
        type: "OSRET_PUTDAT",
        streamId,
        Confirm_OK: 1,
        medium,
        blocks: sizes.length,
        length,
      });
    },
    countWritten: assign({
      writtenBits: ({ context, event }) => context.writtenBits + narrow(event, "OS_PUTDAT").bits,
    }),
    noteSizes: ({ context, event }) => {
      if (filmOf(context).ring) return;
      for (const size of narrow(event, "OS_PUTDAT").sizes) context.recordedSizes.push(size);
    },
    answerInOrder: ({ context, event }) => {
      const { type, access } = narrow(event, "DSKOS_ACCESS", "TAPOS_ACCESS");
      const pending = context.pending[type === "DSKOS_ACCESS" ? "disk" : "tape"];
      pending.markServed(access, event.type === "DSKOS_ACCESS" && event.failed);
      for (let answer = pending.takeReady(); answer; answer = pending.takeReady()) context.world.send(DEVICE, answer);
    },
    storeInfo: ({ context, context: { world, streamId, films, recordedSizes } }) => {
      const { name, blockDuration, filesPerBlock } = filmOf(context);
      const film =
        recordedSizes.length > 0
          ? new Film(name, blockDuration, recordedSizes.splice(0), undefined, filesPerBlock)
          : undefined;
      if (film) {
        films.set(name, film);
        world.send(DISK, { type: "OSDSK_FILTRM", streamId, file: name, length: film.bits });
      } else world.send(DISK, { type: "OSDSK_FILDEL", streamId, file: name });
      world.send(DIRECTORY, { type: "OSRET_PUTINF", streamId, Confirm_OK: film ? 1 : 0, film });
    },
  },
}).createMachine({
  id: "systemStream",
  context: ({ input: { world, streamId, server, films } }) => ({
    world,
    streamId,
    server,
    films,
    pending: { disk: new PendingAnswers(), tape: new PendingAnswers() },
    writtenBits: 0,
    recordedSizes: [],
  }),
  initial: "noFile",
  states: {
    noFile: {
      on: {
        OS_GETINF: { actions: "tellInfo" },
        OS_FILDEL: { actions: "deleteFile" },
        OS_FILOPN: [
          { guard: openFor("play"), target: "open.playing", actions: "noteFile" },
          { guard: openFor("record"), target: "open.recording", actions: ["noteFile", "createFile"] },
          { guard: openFor("copyToDisk"), target: "open.copying", actions: ["noteFile", "createFile"] },
          { target: "open.copying", actions: "noteFile" },
        ],
        OS_DLTSTR: "closed",
      },
    },
    open: {
      entry: "confirmOpening",
      initial: "playing",
      states: {
        playing: { on: { OS_GETDAT: { actions: "read" } } },
        recording: {
          on: { OS_PUTDAT: { actions: ["write", "countWritten", "noteSizes"] }, OS_PUTINF: { actions: "storeInfo" } },
        },
        copying: {
          entry: "mountTape",
          exit: "unmountTape",
          on: { OS_GETDAT: { actions: "read" }, OS_PUTDAT: { actions: ["write", "countWritten"] } },
        },
      },
      on: {
        DSKOS_ACCESS: { actions: "answerInOrder" },
        TAPOS_ACCESS: { actions: "answerInOrder" },
        OS_FILCLS: { target: "noFile", actions: "confirmClosing" },
      },
    },
    closed: { type: "final" },
  },
  on: failOnAnyOther,
});
