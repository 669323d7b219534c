import { assign, setup } from "xstate";
import { failOnAnyOther, ignore, narrow, present } from "../../core/chart.ts";
import type { Film } from "../../media/film.ts";
import { CLIENT_MANAGER, DEVICE, OS, type ToDirectory } from "../../protocol/addresses.ts";
import type { Failure, Mode, RunEnd } from "../../protocol/message.ts";
import { signal } from "../../protocol/signal.ts";
import { awaitCopy, DISK_FULL, entryOf, type InDirectory, roomActions, roomGuards } from "./room.ts";

interface Context extends InDirectory {
  readonly film?: Film;
  readonly mode: Mode;
  /** The next block to read or write, and the next bit to read. */
  readonly block: number;
  readonly bit: number;
}

const NAME_TAKEN: Failure = { outcome: "error", reason: "a film of that name is being recorded" };

const filmOf = ({ film }: Context) => present(film, "film");
const opening = (event: ToDirectory | RunEnd) => narrow(event, "CLTDIR_FILOPN");
const readIn = (event: ToDirectory | RunEnd) => narrow(event, "CLTDIR_CMDPLA", "CLTDIR_PLANXT");
const writeIn = (event: ToDirectory | RunEnd) => narrow(event, "CLTDIR_CMDREC", "CLTDIR_RECNEXT", "CLTDIR_DATREC");
const at = (film: Film, block: number) => ({ block, bit: film.bitsBefore(block) });

const fail = ({ world, streamId }: Context, { outcome, reason }: Failure) =>
  world.send(CLIENT_MANAGER, { type: "DIRCLT_CFMERR", streamId, outcome, reason });

const read = { actions: ["read", "advanceReading"] } as const;
const write = { actions: ["write", "advanceWriting"] } as const;
const jump = { target: "jumping", actions: ["movePosition", "drain"] } as const;

/** The directory manager's child: it knows where one stream's film lies, and where in it the stream is. */
export const directoryStream = setup({
  types: { input: {} as InDirectory, context: {} as Context, events: {} as ToDirectory | RunEnd },
  guards: {
    ...roomGuards,
    isPlay: ({ event }) => opening(event).mode === "play",
    isNameTaken: ({ context, event }) => context.catalogue.has(opening(event).film.name),
    isPlayable: ({ context }) => entryOf(context).onDisk || entryOf(context).copy?.started === true,
    hasCopyFailed: ({ context }) => context.mode === "play" && !entryOf(context).onDisk && !entryOf(context).copy,
    wasRecording: ({ context }) => context.mode === "record",
  },
  actions: {
    reportWaitForTape: ({ context: { world, streamId } }) => world.observe({ kind: "orderAwaitsTape", streamId }),
    ...roomActions,
    createDevice: signal(DEVICE, "DIRDEV_CRTSTR"),
    createHandle: signal(OS, "OS_CRTSTR"),
    deleteDevice: signal(DEVICE, "DIRDEV_DLTSTR"),
    deleteHandle: signal(OS, "OS_DLTSTR"),
    lookUp: ({ context, event }) => context.world.send(OS, { ...narrow(event, "CLTDIR_GETINF"), type: "OS_GETINF" }),
    tellInfo: ({ context, event }) =>
      context.world.send(CLIENT_MANAGER, {
        type: "DIRCLT_FILINF",
        streamId: event.streamId,
        film: narrow(event, "OSRET_GETINF").film,
      }),
    noteFile: assign(({ event }) => {
      const { film, mode, startBlock } = opening(event);
      return { film, mode, ...at(film, startBlock) };
    }),
    enterName: ({ context }) => context.catalogue.add({ film: filmOf(context), onDisk: false, onTape: false }),
    use: ({ context }) => entryOf(context).users.add(context.streamId),
    release: ({ context }) => context.catalogue.release(entryOf(context), context.streamId),
    dropName: ({ context }) => context.catalogue.remove(filmOf(context).name),
    awaitCopy: ({ context }) => awaitCopy(context, entryOf(context), "disk"),
    refuseName: ({ context }) => fail(context, NAME_TAKEN),
    refuseForRoom: ({ context }) => fail(context, DISK_FULL),
    passOnRefusal: ({ context, event }) => fail(context, narrow(event, "DIRDIR_CFMERR")),
    openFile: ({ context, context: { world, streamId, mode } }) =>
      world.send(OS, {
        type: "OS_FILOPN",
        streamId,
        File_name: filmOf(context).name,
        film: filmOf(context),
        use: mode,
      }),
    confirmOpening: ({ context, context: { world, streamId } }) =>
      world.send(CLIENT_MANAGER, { type: "DIRCLT_FILOPN", streamId, bitsOnDisk: entryOf(context).bitsOnDisk }),
    read: ({ context: { world, streamId, block, bit }, event }) => {
      const { blocks, length, deadline } = readIn(event);
      world.send(DEVICE, { type: "DIRDEV_GETDAT", streamId, firstBlock: block, blocks, offset: bit, length, deadline });
    },
    advanceReading: assign(({ context, event }) => {
      const { blocks, length } = readIn(event);
      return { block: context.block + blocks, bit: context.bit + length };
    }),
    write: ({ context: { world, streamId, block }, event }) => {
      const { blocks, deadline } = writeIn(event);
      world.send(DEVICE, { type: "DIRDEV_PUTDAT", streamId, firstBlock: block, blocks, deadline });
    },
    advanceWriting: assign({ block: ({ context, event }) => context.block + writeIn(event).blocks }),
    movePosition: assign(({ context, event }) => {
      const { type, from, blocks } = narrow(event, "CLTDIR_CMDFWD", "CLTDIR_CMDREW");
      const film = filmOf(context);
      return at(film, type === "CLTDIR_CMDFWD" ? Math.min(from + blocks, film.blocks) : Math.max(from - blocks, 0));
    }),
    tellPosition: ({ context: { world, streamId, block } }) =>
      world.send(CLIENT_MANAGER, { type: "DIRCLT_POSITN", streamId, block }),
    drain: signal(DEVICE, "DIRDEV_RESSTR"),
    writeInfo: ({ context, context: { world, streamId } }) =>
      world.send(OS, { type: "OS_PUTINF", streamId, File_info: filmOf(context) }),
    catalogueRecording: ({ context, event }) => {
      const { film } = narrow(event, "OSRET_PUTINF");
      context.catalogue.remove(filmOf(context).name);
      if (film) context.catalogue.add({ film, onDisk: true, onTape: false });
    },
    passOnFailure: signal(CLIENT_MANAGER, "DIRCLT_IOFAIL"),
    closeFile: ({ context, context: { world, streamId } }) =>
      world.send(OS, { type: "OS_FILCLS", streamId, File_name: filmOf(context).name }),
    confirmClosing: signal(CLIENT_MANAGER, "DIRCLT_FILCLS"),
  },
}).createMachine({
  id: "directoryStream",
  context: ({ input: { world, streamId, catalogue } }) => ({
    world,
    streamId,
    catalogue,
    mode: "play",
    block: 0,
    bit: 0,
  }),
  entry: ["createHandle", "createDevice"],
  initial: "idle",
  states: {
    idle: { on: { CLTDIR_GETINF: { target: "lookingUp", actions: "lookUp" }, CLTDIR_DLTSTR: "closed" } },
    lookingUp: { on: { OSRET_GETINF: { target: "informed", actions: "tellInfo" } } },
    informed: {
      on: {
        CLTDIR_RESSTR: "idle",
        CLTDIR_FILOPN: [
          { guard: "isPlay", target: "locating", actions: ["noteFile", "use"] },
          { guard: "isNameTaken", target: "idle", actions: "refuseName" },
          { target: "findingRoom", actions: ["noteFile", "enterName"] },
        ],
      },
    },
    locating: { always: [{ guard: "isPlayable", target: "opening" }, { target: "awaitingCopy" }] },
    awaitingCopy: {
      description: "The film is on tape, and its copy has yet to be admitted and given room.",
      entry: "awaitCopy",
      on: {
        RUN_END: { actions: "reportWaitForTape" },
        DIRDIR_CFMOK: "opening",
        DIRDIR_CFMERR: { target: "idle", actions: ["release", "passOnRefusal"] },
      },
    },
    findingRoom: {
      always: [
        { guard: "isDiskFull", target: "idle", actions: ["dropName", "refuseForRoom"] },
        { guard: "mustArchive", target: "awaitingArchive" },
        { target: "opening", actions: "evictAndAllocate" },
      ],
    },
    awaitingArchive: {
      description: "A film that must leave the disk is first copied to tape.",
      entry: "archiveVictim",
      on: {
        RUN_END: { actions: "reportWaitForTape" },
        DIRDIR_CFMOK: "findingRoom",
        DIRDIR_CFMERR: { target: "idle", actions: ["dropName", "passOnRefusal"] },
      },
    },
    opening: {
      entry: "openFile",
      on: {
        OSRET_FILOPN: [
          { guard: "hasCopyFailed", target: "open", actions: ["confirmOpening", "passOnFailure"] },
          { target: "open", actions: "confirmOpening" },
        ],
      },
    },
    open: {
      on: {
        CLTDIR_CMDPLA: read,
        CLTDIR_PLANXT: read,
        CLTDIR_CMDREC: write,
        CLTDIR_RECNEXT: write,
        CLTDIR_DATREC: write,
        CLTDIR_CMDFWD: jump,
        CLTDIR_CMDREW: jump,
        CLTDIR_CMDEND: { target: "draining", actions: "drain" },
      },
    },
    jumping: { on: { DEVDIR_RESSTR: { target: "open", actions: "tellPosition" } } },
    draining: {
      on: {
        DEVDIR_RESSTR: [
          { guard: "wasRecording", target: "cataloguing", actions: "writeInfo" },
          { target: "closingFile", actions: "release" },
        ],
      },
    },
    cataloguing: { on: { OSRET_PUTINF: { target: "closingFile", actions: "catalogueRecording" } } },
    closingFile: { entry: "closeFile", on: { OSRET_FILCLS: { target: "idle", actions: "confirmClosing" } } },
    closed: { type: "final", entry: ["deleteDevice", "deleteHandle"] },
  },
  on: { DEVDIR_IOFAIL: { actions: "passOnFailure" }, RUN_END: ignore, ...failOnAnyOther },
});
