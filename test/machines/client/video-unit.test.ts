import { describe, expect, it } from "vitest";
import type { Command } from "../../../machines/client/script.ts";
import { videoUnit } from "../../../machines/client/video-unit.ts";
import type { Film } from "../../../machines/media/film.ts";
import { clientAddresses } from "../../../machines/protocol/addresses.ts";
import { clip, s, start, typesOf, UNHANDLED } from "../support.ts";

const following = (...script: Command<Film>[]) => start(videoUnit, { addresses: clientAddresses(0), script });
const play = (seconds: number) => ({ verb: "MS_PLAY", hold: s(seconds), film: "clip" }) as const;
const record = (seconds: number) => ({ verb: "MS_REC", hold: s(seconds), footage: clip }) as const;
const order = { type: "CLT_CMDREC", streamId: 0, film: clip } as const;
const goAhead = (line: number, fresh: boolean) =>
  ({ type: "TRFVID_CFMREC", order, line, orderedAt: 0, fresh }) as const;

describe("the video unit", () => {
  it("gives each command's order once the one before has held for its time", () => {
    const hold = s(1);
    const { wait } = following(
      { verb: "MS_WAIT", hold },
      { verb: "CONN_REQ", hold },
      play(1),
      { verb: "MS_STOP", hold },
      { verb: "MS_FORWARD", hold, distance: 5 },
      { verb: "MS_REWIND", hold, distance: 6 },
      { verb: "MS_END", hold },
      record(1),
      { verb: "DISC_REQ", hold },
    );
    const orders = [
      { type: "CLT_CONREQ" },
      { type: "CLT_CMDPLA", name: "clip" },
      { type: "CLT_CMDSTP" },
      { type: "CLT_CMDFWD", distance: 5 },
      { type: "CLT_CMDREW", distance: 6 },
      { type: "CLT_CMDEND" },
      { type: "CLT_CMDREC", film: clip },
      { type: "CLT_DSCREQ" },
    ];
    expect(wait(20)).toMatchObject([
      ...orders.map((order, index) => ({ to: "Client[0]", at: s(index + 1), order })),
      { type: "VIDTRF_FINISH", at: s(9) },
    ]);
  });

  it("reads on when the film of this line ends, but not that of an earlier line", () => {
    const { wait, send } = following(play(1), play(30));
    wait(2);
    expect(send({ type: "TRFVID_ENDPLA", line: 0 })).toEqual([]);
    expect(typesOf(send({ type: "TRFVID_ENDPLA", line: 1 }))).toEqual(["VIDTRF_FINISH"]);
    expect(wait(60)).toEqual([]);
  });

  it("films a block per block duration from the go-ahead, and reads on when the footage is over", () => {
    const { wait, send } = following(record(30));
    expect(wait(1)).toEqual([]);
    send(goAhead(0, true));
    expect(wait(60)).toMatchObject([
      ...[10, 20, 30, 40, 50, 60].map((bits, block) => ({ type: "VIDTRF_DATREC", bits, at: s(1.5 + block / 2) })),
      { order: { type: "CLT_ENDREC" }, at: s(4) },
      { type: "VIDTRF_FINISH", at: s(4) },
    ]);
  });

  it("stops the camera, and resumes in the middle of the block that it was filming", () => {
    const { wait, send } = following(record(0.7), { verb: "MS_STOP", hold: s(4.3) }, record(30));
    send(goAhead(0, true));
    expect(typesOf(wait(5))).toEqual(["VIDTRF_DATREC", "VIDTRF_ORDER", "VIDTRF_ORDER"]);
    send(goAhead(2, false));
    expect(wait(0.5)).toMatchObject([{ bits: 20, at: s(5.3) }]);
  });

  it("films nothing on a go-ahead that comes after the stop", () => {
    const { wait, send } = following(record(1), { verb: "MS_STOP", hold: s(1) }, { verb: "MS_WAIT", hold: s(30) });
    wait(3);
    expect([...send(goAhead(0, true)), ...wait(10)]).toEqual([]);
  });

  it("fails on the camera's alarm while the camera is off", () => {
    expect(() => following(play(1)).send({ type: "WAKE" })).toThrow(UNHANDLED);
  });
});
