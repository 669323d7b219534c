import { describe, expect, it } from "vitest";
import type { Io } from "../../../../machines/protocol/io.ts";
import { player } from "../../../../machines/storage/player/player.ts";
import type { Sent } from "../../../../runtime/kernel/recording-world.ts";
import { s, start, UNHANDLED } from "../../support.ts";

function playing(closedLoop: boolean, seconds: number[], follows = false) {
  const cue = (index: number) => ({
    to: "disk",
    file: "",
    offset: index,
    length: 8,
    write: false,
    time: s(seconds[index] ?? 0),
  });
  const playlist = { count: seconds.length, closedLoop, cue };
  return start(player, { name: "copy", address: "me", playlist, follows, followers: ["next"] });
}

const answerTo = (request: Sent | undefined, failed = false) =>
  ({ type: "IO_FINISH", io: (request as Sent & { io: Io }).io, failed }) as const;

describe("the player", () => {
  it("in a closed loop, pauses from each answer to the next request", () => {
    const { send, wait, seen } = playing(true, [1, 2]);
    const first = wait(10);
    expect(first).toMatchObject([{ type: "IO_REQUST", to: "disk", at: s(1), io: { offset: 0, replyTo: "me" } }]);
    send(answerTo(first[0]));
    const second = wait(10);
    expect(second).toMatchObject([{ at: s(12), io: { offset: 1 } }]);
    expect(send(answerTo(second[0]))).toMatchObject([{ type: "PLY_FINISH", to: "next" }]);
    expect(seen("appFinished")).toMatchObject([{ name: "copy", startedAt: s(1), bits: 16, failed: false }]);
  });

  it("otherwise keeps to the times, and ends with the last answer", () => {
    const { send, wait, seen } = playing(false, [1, 1, 3]);
    const requests = wait(10);
    expect(requests.map(({ at }) => at)).toEqual([s(1), s(1), s(3)]);
    send(answerTo(requests[2]), answerTo(requests[0], true));
    expect(seen("appFinished")).toEqual([]);
    send(answerTo(requests[1]));
    expect(seen("appFinished")).toMatchObject([{ bits: 16, failed: true }]);
    expect(() => send(answerTo(requests[1]))).toThrow(UNHANDLED);
  });

  it("counts its start from the end of the player that it follows", () => {
    const { send, wait } = playing(true, [1], true);
    expect(wait(10)).toEqual([]);
    send({ type: "PLY_FINISH" });
    expect(wait(10)).toMatchObject([{ at: s(11) }]);
  });
});
