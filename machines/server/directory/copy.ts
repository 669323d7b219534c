import { setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import type { Film } from "../../media/film.ts";
import { ADMISSION, CLIENT_MANAGER, DEVICE, DIRECTORY, OS, type ToDirectory } from "../../protocol/addresses.ts";
import type { Failure, Medium } from "../../protocol/message.ts";
import { signal } from "../../protocol/signal.ts";
import { DISK_FULL, entryOf, type InDirectory, roomActions, roomGuards } from "./room.ts";

interface Context extends InDirectory {
  readonly film: Film;
  readonly to: Medium;
}

const copyOf = (context: Context) => present(entryOf(context).copy, "copy");

const report = ({ world, streamId, film, to }: Context, outcome: "started" | "finished" | "rejected" | "failed") =>
  world.observe({ kind: "copy", streamId, film: film.name, to, outcome });

function confirmToWaiting(context: Context): void {
  for (const streamId of copyOf(context).waiting.splice(0))
    context.world.send(DIRECTORY, { type: "DIRDIR_CFMOK", streamId });
}

function giveUp(context: Context, { outcome, reason }: Failure): void {
  const explained = `${reason} (copying ${context.film.name} to ${context.to})`;
  for (const streamId of copyOf(context).waiting) {
    context.world.send(DIRECTORY, { type: "DIRDIR_CFMERR", streamId, outcome, reason: explained });
  }
  entryOf(context).copy = undefined;
  report(context, outcome === "rejected" ? "rejected" : "failed");
}

const end = [{ guard: "hasFailed", target: "abandoning" }, { target: "closingFile" }] as const;

/** A copy between tape and disk. It is a stream of its own, so that clients share it and it outlives them. */
export const directoryCopy = setup({
  types: { input: {} as Context, context: {} as Context, events: {} as ToDirectory },
  guards: {
    ...roomGuards,
    hasFailed: ({ event }) => narrow(event, "DEVDIR_CPYEND").failed,
    isToDisk: ({ context }) => context.to === "disk",
  },
  actions: {
    ...roomActions,
    createHandle: signal(OS, "OS_CRTSTR"),
    deleteHandle: signal(OS, "OS_DLTSTR"),
    reserve: ({ context: { world, streamId, film, to } }) =>
      world.send(ADMISSION, { type: "DIRAC_ALLRES", streamId, film, to }),
    freeReservation: signal(ADMISSION, "DIRAC_FRERES"),
    passOnRefusal: ({ context, event }) => giveUp(context, narrow(event, "ACDIR_CFMERR", "DIRDIR_CFMERR")),
    refuseForRoom: ({ context }) => giveUp(context, DISK_FULL),
    openFile: ({ context: { world, streamId, film, to } }) =>
      world.send(OS, {
        type: "OS_FILOPN",
        streamId,
        File_name: film.name,
        film,
        use: to === "disk" ? "copyToDisk" : "copyToTape",
      }),
    start: ({ context, context: { world, streamId, film, to } }) => {
      world.send(DEVICE, { type: to === "disk" ? "DIRDEV_ARCDSC" : "DIRDEV_DSCARC", streamId, film });
      copyOf(context).started = true;
      report(context, "started");
    },
    confirmToWaiting: ({ context }) => confirmToWaiting(context),
    announceProgress: ({ context, event }) => {
      const entry = entryOf(context);
      const bitsOnDisk = context.film.bitsBefore(narrow(event, "DEVDIR_CPYPRG").blocksCopied);
      entry.bitsOnDisk = bitsOnDisk;
      for (const streamId of entry.users)
        context.world.send(CLIENT_MANAGER, { type: "DIRCLT_STAGED", streamId, bitsOnDisk });
    },
    closeFile: ({ context: { world, streamId, film } }) =>
      world.send(OS, { type: "OS_FILCLS", streamId, File_name: film.name }),
    abandon: ({ context, context: { world, streamId, film, to } }) => {
      const entry = entryOf(context);
      giveUp(context, { outcome: "error", reason: "the disk has lost data" });
      if (to === "tape") return;
      Object.assign(entry, { allocatedBits: 0, bitsOnDisk: 0 });
      world.send(OS, { type: "OS_FILDEL", streamId, name: film.name });
      for (const user of entry.users) world.send(CLIENT_MANAGER, { type: "DIRCLT_IOFAIL", streamId: user });
    },
    catalogueCopy: ({ context }) => {
      confirmToWaiting(context);
      Object.assign(entryOf(context), { onDisk: true, onTape: true, copy: undefined });
      if (context.to === "disk") context.catalogue.release(entryOf(context), context.streamId);
      report(context, "finished");
    },
  },
}).createMachine({
  id: "directoryCopy",
  context: ({ input: { world, streamId, catalogue, film, to } }) => ({ world, streamId, catalogue, film, to }),
  entry: "createHandle",
  initial: "admitting",
  states: {
    admitting: {
      entry: "reserve",
      on: {
        ACDIR_ALLRES: [{ guard: "isToDisk", target: "findingRoom" }, { target: "opening" }],
        ACDIR_CFMERR: { target: "closed", actions: "passOnRefusal" },
      },
    },
    findingRoom: {
      always: [
        { guard: "isDiskFull", target: "closed", actions: ["freeReservation", "refuseForRoom"] },
        { guard: "mustArchive", target: "awaitingArchive" },
        { target: "opening", actions: "evictAndAllocate" },
      ],
    },
    awaitingArchive: {
      entry: "archiveVictim",
      on: {
        DIRDIR_CFMOK: "findingRoom",
        DIRDIR_CFMERR: { target: "closed", actions: ["freeReservation", "passOnRefusal"] },
      },
    },
    opening: {
      entry: "openFile",
      on: {
        OSRET_FILOPN: [
          { guard: "isToDisk", target: "staging", actions: ["start", "confirmToWaiting"] },
          { target: "archiving", actions: "start" },
        ],
      },
    },
    staging: {
      description: "From tape to disk, ahead of those who play the film.",
      on: { DEVDIR_CPYPRG: { actions: "announceProgress" }, DEVDIR_CPYEND: end },
    },
    archiving: { description: "From disk to tape.", on: { DEVDIR_CPYEND: end } },
    closingFile: {
      entry: "closeFile",
      on: { OSRET_FILCLS: { target: "closed", actions: ["freeReservation", "catalogueCopy"] } },
    },
    abandoning: {
      entry: "closeFile",
      on: { OSRET_FILCLS: { target: "closed", actions: ["freeReservation", "abandon"] } },
    },
    closed: { type: "final", entry: "deleteHandle" },
  },
  on: failOnAnyOther,
});
