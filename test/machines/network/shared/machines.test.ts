import { describe, expect, it } from "vitest";
import { cnt } from "../../../../machines/network/shared/cnt.ts";
import { gateway } from "../../../../machines/network/shared/gateway.ts";
import { MEDIUM, sharedComponents } from "../../../../machines/network/shared/medium.ts";
import { SUB_PROTOCOLS } from "../../../../machines/network/shared/messages.ts";
import { objectionTo } from "../../../../machines/network/shared/parameters.ts";
import { rsv } from "../../../../machines/network/shared/rsv.ts";
import { tdm } from "../../../../machines/network/shared/tdm.ts";
import type { Carriage } from "../../../../machines/protocol/link.ts";
import { Kernel } from "../../../../runtime/kernel/kernel.ts";
import type { Sent } from "../../../../runtime/kernel/recording-world.ts";
import { start, typesOf } from "../../support.ts";
import { mediumWith, US } from "./support.ts";

const medium = mediumWith();

/** Full packets, each given as its station and its arrival in microseconds. */
const feed = (...packets: [number, number][]) => ({
  type: "MAC_FEED" as const,
  feed: packets.map(([station, at]) => ({ traffic: "rsv" as const, station, arrivedAt: at * US, bits: 1e4 })).values(),
});

const endsOf = (sent: Sent[]) => sent.filter(({ type }) => type === "MAC_SENT").map(({ at }) => at / US);

const offer = (length: number, carriage: Carriage) => ({
  type: "LNK_PACKET" as const,
  streamId: 1,
  hop: 0,
  length,
  packet: { message: { type: "ANY", streamId: 1 }, length, channel: 0, number: 0, route: [MEDIUM], carriage },
});

describe("TDM", () => {
  it("sends in each station's next slot, and holds the lower classes off meanwhile", () => {
    const { send, wait, world } = start(tdm, { medium, below: SUB_PROTOCOLS.rsv });
    send(feed([0, 300], [1, 400], [2, 1250]));
    const sent = wait(1);
    expect(endsOf(sent)).toEqual([1100, 1200, 2300]);
    expect(typesOf(sent).slice(0, 4)).toEqual(["MAC_SEIZE", "MAC_SENT", "MAC_SENT", "MAC_YIELD"]);
    expect(world.scheduler.pending).toBe(0);
  });

  it("stops at its share, and resumes after the next frame's overhead", () => {
    const { send, wait } = start(tdm, { medium: mediumWith({ frameOverhead: 10 * US, tdm: { share: 0.15 } }) });
    send(feed([0, 1], [1, 2]));
    expect(endsOf(wait(1))).toEqual([110, 1060]);
  });
});

describe("RSV", () => {
  it("serves in the token's order, and only what it finds at a station", () => {
    const { send, wait, world } = start(rsv, { medium });
    send(feed([5, 0], [2, 0], [2, 50]));
    expect(endsOf(wait(1))).toEqual([2 + 100, 102 + 3 + 100, 205 + 5 + 100]);
    expect(world.scheduler.pending).toBe(0);
  });

  it("knows where an idle token has got to", () => {
    const { send, wait } = start(rsv, { medium });
    send(feed([3, 8004]));
    expect(endsOf(wait(1))).toEqual([8011 + 100]);
  });
});

describe("CNT", () => {
  it("collides within a slot, and gets both packets through after backing off", () => {
    const { send, wait } = start(cnt, { medium });
    send(feed([0, 0], [1, 5]));
    const sent = wait(1);
    expect(sent[0]).toMatchObject({ type: "MAC_COLLIDED", at: 5120 });
    expect(endsOf(sent)).toHaveLength(2);
  });

  it("defers to a packet that it can hear", () => {
    const { send, wait } = start(cnt, { medium });
    send(feed([0, 0], [1, 6]));
    expect(endsOf(wait(1))).toEqual([100, 200]);
  });
});

it.each([rsv, cnt])("$id resumes a preempted packet", (machine) => {
  const { send, wait } = start(machine as typeof rsv, { medium });
  send(feed([0, 0]));
  wait(30e-6);
  send({ type: "MAC_SEIZE" });
  wait(500e-6);
  send({ type: "MAC_YIELD" });
  expect(wait(1)).toMatchObject([{ at: 600 * US, startedAt: 0, preemptions: 1 }]);
});

it("keeps the medium silent until the last of two outages ends", () => {
  const { send } = start(gateway, { medium });
  const answers = (["FLT_LNKDWN", "FLT_LNKDWN", "FLT_LNKUP", "FLT_LNKUP"] as const).map((type) => send({ type }));
  expect(answers.map(typesOf)).toEqual([["MAC_SEIZE"], [], [], ["MAC_YIELD"]]);
});

it.each(["integrated", "tdm", "rsv", "cnt"] as const)(
  "%s ends a message once, a delay after its short last packet",
  (protocol) => {
    const kernel = new Kernel(0);
    const ends: number[] = [];
    kernel.start({
      name: "Network",
      components: sharedComponents(mediumWith({ protocol, nodes: 1, tokenPass: 0, delay: 7 * US }), {
        receive: (world) => ends.push(world.now() / US),
      }),
    });
    const carriage = { traffic: "rsv", station: 0, client: 0, spread: 0 } as const;
    kernel.actorAt(MEDIUM).send(offer(25_000, carriage));
    kernel.runUntil(Infinity);
    expect(ends).toEqual([250 + 7]);
  },
);

it("objects to a frame that cannot hold its parts", () => {
  expect(objectionTo(medium)).toBeUndefined();
  expect(objectionTo(mediumWith({ frameOverhead: 300 * US }))?.key).toBe("Network.frameOverhead");
});
