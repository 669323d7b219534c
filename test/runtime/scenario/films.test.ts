import { describe, expect, it } from "vitest";
import type { FilmSpec } from "../../../machines/media/film-spec.ts";
import { filmFiles } from "../../../runtime/formats/film/film-files.ts";
import type { Scenario } from "../../../runtime/scenario/scenario.ts";
import { INF, load, NEWS_ON_DISK, refusal } from "./samples.ts";

const withInf = (inf: string) => ({ ...NEWS_ON_DISK, "disc/news.inf": inf });

function listedBits({ films }: Scenario): number[] {
  const sizes = films[0]?.spec.sizes;
  return sizes?.kind === "listed" ? Array.from(sizes.bits) : [];
}

describe("an .inf file", () => {
  it.each([INF, `${INF}0\n...\n`, INF.replace(/#.*/g, ""), INF.replaceAll(".", ",")])("is read %#", async (inf) => {
    const { films, warnings } = await load(withInf(inf));
    const sizes = { kind: "drawn", blocks: 10, histogram: { cellBitRate: 5e5, cells: [0, 0.5, 0.5] } };
    expect(films).toMatchObject([{ spec: { name: "news", frameRate: 24, framesPerBlock: 12, sizes }, onTape: false }]);
    expect(warnings).toEqual([]);
  });

  it("warns only where its totals differ by more than a tenth", async () => {
    expect((await load(withInf(INF.replace("5000000", "5400000")))).warnings).toEqual([]);
    expect((await load(withInf(INF.replace("5000000", "5700000")))).warnings).toMatchObject([{ place: { line: 3 } }]);
  });

  it("has a constant rate without cells", async () => {
    expect(listedBits(await load(withInf(INF.replace(/1 +#= cellv.*/s, "0"))))).toEqual(Array(10).fill(5e5));
  });

  it.each([
    ["24 ", "", /inf:5: the frame rate is missing/],
    ["24 ", "0", /inf:4: the frame rate is 0/],
    ["24 ", "1e-9", /inf:6: a block would last/],
    ["10  ", "2.1e7", /inf:6: the number of blocks/],
    ["8  ", "1000001", /inf:8: the number of cells/],
    ["8  ", "2", /inf:13: there are more than 2 cells/],
    ["0.499", "-1", /inf:12: a cell's share/],
    ["0.499\n0.499", "", /inf:10: the histogram is empty/],
    [/8 .*/s, "", /inf:7: the file ends before the number of cells/],
  ])("is refused with %j as %j", async (good, bad, message) => {
    expect(await refusal(withInf(INF.replace(good, bad)))).toEqual([expect.stringMatching(message)]);
  });
});

describe("an imported film", () => {
  const sizes = { kind: "listed", bits: [9000, 12001, 70] } as const;
  const spec: FilmSpec = { name: "news", frameRate: 30000 / 1001, framesPerBlock: 15, sizes };
  const { inf, blocks } = filmFiles(spec, { frames: 31 });

  it("comes back as it was written, short last block and all", async () => {
    const scenario = await load({ ...withInf(inf), "disc/NEWS.BLOCKS": blocks });
    expect(listedBits(scenario)).toEqual(sizes.bits);
    expect(scenario).toMatchObject({ films: [{ spec: { frameRate: spec.frameRate } }], warnings: [] });
  });

  it.each([
    [`${blocks}5\n`, /inf:6: the film has 3 blocks, but .* lists 4/],
    [blocks.replace("70", "7.5"), /blocks:4: "7.5" is not a block size/],
    [blocks.replace("format 1", "format 2"), /blocks:2: /],
  ])("is refused with other blocks %#", async (other, message) => {
    expect(await refusal({ ...withInf(inf), "disc/news.blocks": other })).toEqual([expect.stringMatching(message)]);
  });
});

describe("the stores", () => {
  it("may both hold a film, under a root, in any letter case", async () => {
    const { films } = await load({
      "omnetpp.ini": 'Server.RootDir = "media\\server"\nServer.TapeDir = vault',
      "media/server/Disc/DISC.DIR": "late news # tonight",
      "media/server/Disc/Late News.INF": INF,
      "media/server/vault/tape.dir": "late news\nold",
      "media/server/vault/late news.inf": INF,
      "media/server/vault/old.inf": INF,
    });
    expect(films.map(({ spec, onDisk, onTape }) => [spec.name, onDisk, onTape])).toEqual([
      ["late news", true, true],
      ["old", false, true],
    ]);
  });

  it("must exist where the user named them", async () => {
    expect(await refusal({ "omnetpp.ini": "Server.TapeDir = vault" })).toEqual([
      expect.stringMatching(/ini:1: .*vault/),
    ]);
  });
});

describe("a film in the ini file", () => {
  it.each([
    ["duration = 2.5s", [1000, 1000, 500]],
    ["duration = 1s\nFilm.a.gop = 10", [400, 400, 200]],
    ["duration = 1s\nFilm.a.gop = 1\nFilm.a.fps = 3", [333, 334, 333]],
    ["duration = 16.8s\nFilm.a.gop = 14", Array(30).fill(560)],
  ])("has a constant rate with %j", async (keys, bits) => {
    expect(listedBits(await load({ "omnetpp.ini": `Film.a.bitRate = 1kbps\nFilm.a.${keys}` }))).toEqual(bits);
  });

  it("keeps its name and its place in the order", async () => {
    const names = ["Zoo", "2001", "=1+1", "take.2 #*", "Übung"];
    const ini = `${names.map((name) => `Film."${name}".bitRate = 1Mbps\n`).join("")}Film.*.duration = 1s`;
    const { films } = await load({ "omnetpp.ini": ini }, { set: ["Film.new.bitRate=1Mbps", "film.zoo.store=tape"] });
    expect(films.map(({ spec }) => spec.name)).toEqual([...names, "new"]);
    expect(films.filter(({ onTape }) => onTape).map(({ spec }) => spec.name)).toEqual(["Zoo"]);
  });

  it("can come from a trace", async () => {
    const ini = 'Film.a.source = "a.txt"\nFilm.a.unit = bytes\nFilm.a.fps = 2';
    const scenario = await load({ "omnetpp.ini": ini, "a.txt": "10\n20\n30\n40\n" });
    expect(listedBits(scenario)).toEqual([240, 560]);
    expect(scenario.notices).toEqual([expect.stringMatching(/4 frames.*bytes/)]);
  });

  it.each([
    ["Film.a.bitRate = 1Mbps", /not fully described/],
    ["Film.news.store = tape", /already listed at disc\/disc.dir:1/],
    ["Film.a.source = absent.txt", /absent.txt/],
    ["Film.a.bitRate = 1Mbps\nFilm.a.duration = 100d\nFilm.a.gop = 1", /20 million blocks/],
  ])("is refused as %j", async (ini, cause) => {
    const lines = await refusal({ ...NEWS_ON_DISK, "omnetpp.ini": ini });
    expect(lines).toEqual([expect.stringMatching(new RegExp(`^omnetpp.ini:1: .*${cause.source}`))]);
  });
});
