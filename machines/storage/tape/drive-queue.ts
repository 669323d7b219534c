import { setup } from "xstate";
import { failOnAnyOther, narrow, present } from "../../core/chart.ts";
import type { Nanos } from "../../core/units.ts";
import type { Address, StreamId } from "../../protocol/message.ts";
import type { InWorld } from "../../protocol/world.ts";
import { Bays } from "./bays.ts";
import type { Cartridge, ToDriveQueue, ToTapeDrive } from "./protocol.ts";

interface Input extends InWorld {
  readonly drives: readonly Address<ToTapeDrive>[];
}

interface Context extends InWorld {
  readonly bays: Bays;
  readonly requests: { readonly streamId: StreamId; readonly cartridge: Cartridge; readonly requestedAt: Nanos }[];
}

const firstServable = ({ requests, bays }: Context) => requests.findIndex(({ cartridge }) => bays.canMount(cartridge));

/** Gives out drives in order of arrival. A copy whose cartridge is in use lets later ones pass. */
export const driveQueue = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToDriveQueue },
  guards: {
    canServe: ({ context }) => firstServable(context) >= 0,
    hasRequests: ({ context }) => context.requests.length > 0,
  },
  actions: {
    enqueue: ({ context: { world, requests }, event }) => {
      const { streamId, cartridge } = narrow(event, "TAPQUE_CLAIMD");
      requests.push({ streamId, cartridge, requestedAt: world.now() });
    },
    grant: ({ context, context: { world, requests, bays } }) => {
      const request = present(requests.splice(firstServable(context), 1)[0], "request");
      world.send(bays.take(request.cartridge, request.streamId), { type: "QUEDRV_MOUNTC", ...request });
    },
    freeDrive: ({ context: { world, bays }, event: { streamId } }) =>
      world.send(bays.release(streamId), { type: "QUEDRV_RELEAS", streamId }),
    freeCartridge: ({ context, event }) => context.bays.shelve(event.streamId),
  },
}).createMachine({
  id: "driveQueue",
  context: ({ input: { world, drives } }) => ({ world, bays: new Bays(drives), requests: [] }),
  initial: "nobodyWaiting",
  states: {
    nobodyWaiting: { on: { TAPQUE_RELEAS: { actions: "freeDrive" }, DRVQUE_SHELVE: { actions: "freeCartridge" } } },
    choosing: {
      always: [
        { guard: "canServe", target: "granting" },
        { guard: "hasRequests", target: "copiesWaiting" },
        { target: "nobodyWaiting" },
      ],
    },
    granting: { entry: "grant", always: "choosing" },
    copiesWaiting: {
      description: "Every drive is taken, or the cartridges that they need are.",
      on: {
        TAPQUE_RELEAS: { target: "choosing", actions: "freeDrive" },
        DRVQUE_SHELVE: { target: "choosing", actions: "freeCartridge" },
      },
    },
  },
  on: {
    TAPQUE_CLAIMD: { target: ".choosing", actions: "enqueue" },
    ...failOnAnyOther,
  },
});
