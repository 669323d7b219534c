import { describe, expect, test } from "vitest";
import { BOUNDLESS, PlayoutBuffer } from "../../../../machines/client/playout/buffer.ts";
import { receiver } from "../../../../machines/client/playout/receiver.ts";
import { sender } from "../../../../machines/client/playout/sender.ts";
import { directChannel } from "../../../../machines/network/channel.ts";
import { s, start, typesOf } from "../../support.ts";

const START = { type: "START", orderedAt: 0 };
const HEADER = { type: "HEADER", totalBits: 100, playingRate: 10 };
const data = (fields = {}) => ({ type: "DATA", block: 0, bits: 10, duration: s(1), staging: 0, ...fields });

const receiverWith = (input = {}, levels = {}) =>
  start(receiver, {
    sender: directChannel("sender"),
    buffer: new PlayoutBuffer(),
    bufferingTime: 0,
    levelsFor: () => ({ ...BOUNDLESS, ...levels }),
    adapts: false,
    ...input,
  });

describe("the receiver", () => {
  test("stalls for as long as a block is late, and moves later play times by as much", () => {
    const { send, wait, seen, snapshot } = receiverWith();
    send(START, data());
    const states = [1, 1.25, 1].map((gap) => {
      wait(gap);
      const state = snapshot().value;
      send(data());
      return state;
    });
    expect(states).toEqual(["playing", "rebuffering", "playing"]);
    expect(seen("stalled")).toMatchObject([{ stall: s(0.25) }]);
  });

  test("does not count a wait for tape as a stall", () => {
    const { send, wait, seen } = receiverWith();
    send(START, data());
    wait(6);
    send(data({ staging: s(5) }));
    expect(seen("stalled")).toEqual([]);
  });

  test("buffers first, keeps its blocks through a pause, and confirms the end once they are played", () => {
    const { send, wait, snapshot } = receiverWith({ bufferingTime: s(2) });
    send(START, data(), data());
    wait(1.9);
    expect(snapshot().value).toBe("buffering");
    wait(0.6);
    send({ type: "PAUSE" });
    wait(10);
    send(START, { type: "END" });
    expect(wait(5)).toMatchObject([{ type: "REVEND", at: s(14) }]);
  });

  test("says BUFFUL above the high level, loses what passes its size, and says RESTART at the low level", () => {
    const { send, wait, seen } = receiverWith({}, { low: 10, high: 20, size: 30 });
    expect(send(START, data(), data(), data())).toEqual([]);
    expect(typesOf(send(data()))).toEqual(["BUFFUL"]);
    send(data());
    expect(seen("overflow")).toHaveLength(1);
    expect(wait(2.5)).toMatchObject([{ type: "RESTART", at: s(2) }]);
  });

  test("buffers until the buffering level, however long that takes", () => {
    const { send, wait, snapshot } = receiverWith({ bufferingTime: s(1) }, { buffering: 30 });
    send(START, data(), data());
    wait(60);
    expect(snapshot().value).toBe("buffering");
    send(data());
    expect(snapshot().value).toBe("playing");
  });

  test("grows to hold its pre-roll, if it adapts", () => {
    const { send, world } = receiverWith({ adapts: true, bufferingTime: s(9) }, { low: 10, high: 20, size: 30 });
    send(START, ...Array(8).fill(data()));
    expect(world.sent).toEqual([]);
  });

  test("repeats REQUEST until START, acknowledges data, and gives up on a sender that is never ready", () => {
    const handshake = { timeout: s(5), retry: s(1) };
    const { send, wait } = receiverWith({ handshake });
    expect(typesOf([...send({ type: "READY" }), ...wait(2.5)])).toEqual(["REQUEST", "REQUEST", "REQUEST"]);
    expect(typesOf([...send(START, HEADER), ...send(data()), ...wait(0.9)])).toEqual(["OK", "OK"]);
    const lonely = receiverWith({ handshake });
    lonely.wait(5);
    expect(lonely.snapshot().value).toBe("timedOut");
  });
});

describe("the sender", () => {
  const senderWith = (adapts: boolean) =>
    start(sender, {
      receiver: directChannel("receiver"),
      totalBits: 250,
      playingRate: 100,
      sendingRate: 200,
      blockBits: 100,
      adapts,
    });

  test("sends at its rate between START and END, and waits from BUFFUL to RESTART", () => {
    const { send, wait, world, snapshot } = senderWith(false);
    send({ type: "REQUEST" }, { type: "OK" });
    wait(0.6);
    send({ type: "BUFFUL" });
    wait(1.4);
    send({ type: "RESTART" });
    wait(5);
    send({ type: "REVEND" });
    expect(world.sent.map(({ at, type, bits = "" }) => `${at / 1e9} ${type}${bits}`)).toEqual([
      "0 READY",
      "0 START",
      "0 HEADER",
      "0.5 DATA100",
      "0.6 BUFOK",
      "2.5 DATA100",
      "2.75 DATA50",
      "2.75 END",
    ]);
    expect(snapshot().value).toBe("finished");
  });

  test("halves its blocks when data comes at half the playing rate, if it adapts", () => {
    const { send, wait } = senderWith(true);
    send({ type: "REQUEST" }, { type: "OK" }, { type: "OK", incomingRate: 50 });
    expect(wait(9).flatMap(({ bits }) => bits ?? [])).toEqual([100, 50, 50, 50]);
  });
});
