import { expect, test } from "vitest";
import { packetChannel } from "../../../machines/network/channel.ts";
import { Inboxes } from "../../../machines/network/inboxes.ts";
import { link } from "../../../machines/network/link.ts";
import { FRAME_BITS } from "../../../machines/network/link-settings.ts";
import { s, start } from "../support.ts";

/** A link whose messages to itself come back to it, and a channel across it. */
function cable(settings) {
  const inboxes = new Inboxes();
  const { world, send, wait } = start(link, {
    self: "link",
    inboxes,
    link: {
      rate: 1e6,
      delay: s(0.01),
      jitter: 0,
      frameLoss: 0,
      queueBits: Infinity,
      retransmit: s(0.001),
      ...settings,
    },
  });
  const arrivals = [];
  world.send = (to, message, delay = 0) => {
    if (to === "link") world.scheduler.post({ run: () => send(message) }, delay);
    else arrivals.push({ t: world.now() / 1e9, number: message.number });
  };
  const path = () => ({ holdsUntil: Infinity, links: ["link"] });
  const channel = packetChannel(inboxes.open("a", "b", path), path, (message) => message);
  let number = 0;
  return {
    arrivals,
    send,
    wait,
    offer: (bits, reliable = true) =>
      channel.send(world, {
        type: "M",
        streamId: 1,
        number: number++,
        length: bits,
        ifLost: reliable ? undefined : { type: "M", streamId: 1, number: "lost" },
      }),
  };
}

test("packets queue, and arrive after size ÷ rate and the delay", () => {
  const { offer, wait, arrivals } = cable({});
  offer(1e5);
  offer(2e5);
  wait(1);
  expect(arrivals.map(({ t }) => t)).toEqual([0.11, 0.31]);
});

test("with loss and jitter everything arrives in order, and the link does 1 ÷ (1 − p) of the work", () => {
  const { offer, wait, arrivals } = cable({ frameLoss: 0.2, jitter: s(0.5) });
  for (let packet = 0; packet < 200; packet++) offer(50 * FRAME_BITS);
  wait(1000);
  expect(arrivals.map(({ number }) => number)).toEqual([...Array(200).keys()]);
  expect(arrivals.at(-1).t / 120).toBeCloseTo(1 / 0.8, 1);
});

test("a full queue loses a best-effort packet, and those behind it still arrive", () => {
  const { offer, wait, arrivals } = cable({ queueBits: 2e5 });
  for (const reliable of [false, false, false, true]) offer(1e5, reliable);
  wait(1);
  expect(arrivals.map(({ number }) => number)).toEqual([0, 1, "lost", 3]);
});

test("an outage holds packets up until its end", () => {
  const { offer, send, wait, arrivals } = cable({});
  offer(1e5);
  wait(0.05);
  send({ type: "FLT_LNKDWN" });
  wait(2.95);
  send({ type: "FLT_LNKUP" });
  wait(1);
  expect(arrivals).toEqual([{ t: 3.11, number: 0 }]);
});
