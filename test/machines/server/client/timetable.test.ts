import { describe, expect, it } from "vitest";
import { retrievalOf } from "../../../../machines/capacity/retrieval/retrieval.ts";
import { toSeconds } from "../../../../machines/core/units.ts";
import { Timetable } from "../../../../machines/server/client/timetable.ts";
import { clip, s, server, steadyFilm } from "../../support.ts";

function startedAt(seconds: number, startBlock: number, loops = false) {
  const timetable = new Timetable(clip, retrievalOf(clip, server), startBlock, loops);
  timetable.resume(s(seconds));
  return timetable;
}

function follow(timetable: Timetable, steps: number): string[] {
  return Array.from({ length: steps }, () => {
    const time = toSeconds(timetable.due);
    return timetable.isReadNext
      ? `${time} read ${timetable.takeRead().length}`
      : `${time} send ${timetable.takeBlock(0)}`;
  });
}

describe("CTL", () => {
  it.each([
    [0.56, 2, 1.12],
    [1.2, 1, 1.2],
    [0.5, 2, 1],
  ])("reads blocks of %f s %i at a time, every %f s", (seconds, blocks, period) => {
    const retrieval = retrievalOf(steadyFilm("film", seconds, 10, 1), server);
    expect([retrieval.reach(0, 1).block, retrieval.period]).toEqual([blocks, s(period)]);
  });
});

describe("a timetable", () => {
  it("reads a round at a time up to the film's end, and sends evenly two disk rounds behind", () => {
    const timetable = startedAt(10, 3);
    expect(follow(timetable, 5)).toEqual(["10 read 90", "11 read 60", "12 send 3", "12.5 send 4", "13 send 5"]);
    expect(timetable).toMatchObject({ isFinished: true, due: s(13.5) });
  });

  it("goes round, sending before it reads when both are due", () => {
    const timetable = startedAt(0, 5, true);
    expect(follow(timetable, 5)).toEqual(["0 read 70", "1 read 50", "2 send 5", "2 read 90", "2.5 send 0"]);
    expect(timetable).toMatchObject({ isFinished: false, bitsNeeded: clip.bits });
  });

  it("moves reads and sends alike by the length of a pause", () => {
    const timetable = startedAt(0, 0);
    timetable.takeRead();
    timetable.pause(s(0.25));
    timetable.pause(s(3));
    timetable.resume(s(5.25));
    expect(follow(timetable, 2)).toEqual(["6 read 70", "7 send 0"]);
  });

  it("moves them by as much as a block was late", () => {
    const timetable = startedAt(0, 0);
    follow(timetable, 2);
    timetable.takeBlock(s(0.25));
    expect(follow(timetable, 2)).toEqual(["2.25 read 110", "2.75 send 1"]);
  });

  it("is over at once when it starts at the film's end", () => {
    expect(startedAt(10, clip.blocks)).toMatchObject({ isFinished: true, isReadNext: false, due: s(10) });
  });
});
