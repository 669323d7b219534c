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
  readonly claims: { readonly streamId: StreamId; readonly cartridge: Cartridge; readonly claimedAt: Nanos }[];
}

const firstServable = ({ claims, bays }: Context) => claims.findIndex(({ cartridge }) => bays.canMount(cartridge));

/** Gives out drives in order of arrival. A copy whose cartridge is in use lets later ones pass. */
export const driveQueue = setup({
  types: { input: {} as Input, context: {} as Context, events: {} as ToDriveQueue },
  guards: {
    canServe: ({ context }) => firstServable(context) >= 0,
    hasClaims: ({ context }) => context.claims.length > 0,
  },
  actions: {
    enqueue: ({ context: { world, claims }, event }) => {
      const { streamId, cartridge } = narrow(event, "TAPQUE_CLAIMD");
      claims.push({ streamId, cartridge, claimedAt: world.now() });
    },
    grant: ({ context, context: { world, claims, bays } }) => {
      const claim = present(claims.splice(firstServable(context), 1)[0], "claim");
      world.send(bays.take(claim.cartridge, claim.streamId), { type: "QUEDRV_MOUNTC", ...claim });
    },
    freeDrive: ({ context: { world, bays }, event: { streamId } }) =>
      world.send(bays.release(streamId), { type: "QUEDRV_RELEAS", streamId }),
    freeCartridge: ({ context, event }) => context.bays.shelve(event.streamId),
  },
}).createMachine({
  id: "driveQueue",
  context: ({ input: { world, drives } }) => ({ world, bays: new Bays(drives), claims: [] }),
  initial: "nobodyWaiting",
  states: {
    nobodyWaiting: {},
    choosing: {
      always: [
        { guard: "canServe", target: "granting" },
        { guard: "hasClaims", target: "copiesWaiting" },
        { target: "nobodyWaiting" },
      ],
    },
    granting: { entry: "grant", always: "choosing" },
    copiesWaiting: { description: "Every drive is taken, or the cartridges that they need are." },
  },
  on: {
    TAPQUE_CLAIMD: { target: ".choosing", actions: "enqueue" },
    TAPQUE_RELEAS: { target: ".choosing", actions: "freeDrive" },
    DRVQUE_SHELVE: { target: ".choosing", actions: "freeCartridge" },
    ...failOnAnyOther,
  },
});
