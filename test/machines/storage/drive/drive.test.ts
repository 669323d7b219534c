import { describe, expect, it } from "vitest";
import { randomStream } from "../../../../runtime/kernel/random.ts";
import { s, UNHANDLED } from "../../support.ts";
import { driveWith, KB, KiB, MB, ms, requestOf, startDrive } from "./support.ts";

describe.each(["simple", "hdd", "ssd"] as const)("a drive of type %s", (type) => {
  const spec = driveWith({ type });
  const read = { offset: spec.figures.capacityBits / 2, length: 512 * KiB };

  it("answers with the same request, reports its work and falls idle", () => {
    const { send, wait, seen, snapshot } = startDrive(spec);
    const request = requestOf(read);
    send(request);
    const [answer, ...more] = wait(1);
    expect(answer).toMatchObject({ type: "IO_FINISH", to: "Volume", failed: false });
    expect((answer as typeof request & typeof answer).io).toBe(request.io);
    expect([more, snapshot().value]).toEqual([[], "idle"]);
    expect(seen("work")).toMatchObject([{ arrivedAt: 0, bits: read.length }]);
  });

  it("serves its last bit, and throws for the next", () => {
    expect(startDrive(spec).serve([{ offset: spec.figures.capacityBits - 1, length: 1 }])).toHaveLength(1);
    expect(() => startDrive(spec).send(requestOf({ offset: spec.figures.capacityBits, length: 1 }))).toThrow(
      "past the end",
    );
  });

  it("fails what it holds and what comes, until it is replaced", () => {
    const { send, wait, serve } = startDrive(spec);
    send(requestOf(read), requestOf({ length: MB }));
    wait(1e-6);
    expect(send({ type: "FLT_FAILED" })).toMatchObject([{ failed: true }, { failed: true }]);
    expect(send(requestOf(read))).toMatchObject([{ failed: true }]);
    expect(wait(10)).toEqual([]);
    send({ type: "FLT_REPLAC" });
    expect(serve([read])).toHaveLength(1);
  });

  it("takes three times as long for what is left when it turns slow", () => {
    const [{ after }] = startDrive(spec).serve([read]);
    const { send, wait } = startDrive(spec);
    send(requestOf(read));
    wait(1e-4);
    send({ type: "FLT_SLOWED", factor: 3 });
    expect(wait(10)).toMatchObject([{ at: s(1e-4) + 3 * (after - s(1e-4)) }]);
  });

  it("fails on an alarm while idle", () => {
    expect(() => startDrive(spec).send({ type: "WAKE" })).toThrow(UNHANDLED);
  });
});

it("the simple drive pays a seek for each busy period, and a rotation for each access", () => {
  const { serve } = startDrive(driveWith({ rate: 4096_000, seek: ms(10), rotation: ms(4), writeFactor: 2 }));
  const times = () => serve([{ length: 4096 }, { offset: 4096, length: 1, write: true }], 1).map(({ after }) => after);
  expect(times()).toEqual([ms(10 + 4 + 1), ms(15 + 4 + 2)]);
  expect(times().at(-1)).toBe(ms(21));
});

describe.each([
  ["intel-s4500", false, 110, 72_000, 500],
  ["intel-s4500", true, 52, 33_000, 490],
  ["intel-p4500", false, 115, 645_000, 3200],
  ["intel-p4500", true, 20, 62_500, 1800],
  ["samsung-pm9a3", false, 80, 900_000, 6500],
  ["micron-9550-pro", false, 80, 3_300_000, 14_000],
] as const)("%s (writing: %s)", (preset, write, micros, iops, megabytes) => {
  it("has its data sheet's latency, IOPS and rate", () => {
    const { serve } = startDrive(driveWith({ preset }));
    const pages = (count: number) =>
      Array.from({ length: count }, (_, n) => ({ offset: n * 16 * KiB, length: 4 * KiB, write }));
    expect(serve(pages(1))[0].after / 1000).toBeCloseTo(micros, 2);
    const answers = serve(pages(301));
    expect(s(300) / (answers[300].after - answers[0].after) / iops).toBeCloseTo(1, 2);
    expect(s(1000) / serve([{ length: 1000 * MB, write }])[0].after / megabytes).toBeCloseTo(1, 2);
  });
});

describe.each([
  ["the simple drive", { rate: 100 * MB }],
  ["an hdd", { type: "hdd", queueDepth: 1 }],
  ["an hdd behind a slow bus", { type: "hdd", queueDepth: 1, busRate: 5 * MB, overhead: ms(0.5) }],
] as const)("the figures of %s", (_name, disk) => {
  const spec = driveWith(disk);
  const figures = spec.figures;
  const COUNT = 200;

  it.each([64 * KB, MB, 30 * MB])("give the time of a sweep of requests of %d bits within 3 per cent", (length) => {
    // A write crosses a slow bus during its seek, which the figures leave out.
    for (const write of "busRate" in disk ? [false] : [false, true]) {
      const random = randomStream(1, "places");
      const places = Array.from({ length: COUNT }, () => 0.999 * random()).sort((a, b) => a - b);
      const price = places.reduce(
        (sum, place, n) =>
          sum +
          figures.seekTime(places[n - 1] ?? 0, place) +
          figures.overhead(write) +
          s(length / figures.bitRateAt(place, write)),
        (COUNT * figures.revolution) / 2,
      );
      const { serve, world } = startDrive(spec);
      serve(
        places.map((place) => ({
          offset: Math.floor((place * spec.figures.capacityBits) / 4096) * 4096,
          length,
          write,
        })),
        1e4,
      );
      const busy = world.observed.reduce((sum, seen) => sum + (seen.kind === "work" ? seen.busy : 0), 0);
      // Rotational delays are uniform, so their sum has this standard deviation.
      const chance = 2.5 * figures.revolution * Math.sqrt(COUNT / 12);
      expect(busy).toBeLessThan(1.001 * price + chance);
      expect(busy).toBeGreaterThan(0.97 * price - chance);
    }
  });
});
