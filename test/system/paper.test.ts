import { describe, expect, test } from "vitest";
import { sum, watch } from "./support.ts";

const gapsBetween = (items) => items.slice(1).map(({ t }, index) => t - items[index].t);

describe("the scenario of section 4.8.1", async () => {
  const { result, messages, facts, deliveries } = await watch("fixture");
  const [jacky, xmen] = result.clients[0].services;
  const arrivals = (from, to) => messages("MS_DATPLA").filter((m) => m.to === "Client[0]" && m.t > from && m.t < to);

  test("blocks arrive one block duration apart", () => {
    expect(arrivals(10, 55).length).toBeGreaterThan(45);
    for (const gap of gapsBetween(arrivals(10, 55))) expect(gap).toBeCloseTo(14 / 25, 6);
    expect(arrivals(55, 100).length).toBeGreaterThan(15);
    for (const gap of gapsBetween(arrivals(55, 100))) expect(gap).toBeCloseTo(30 / 25, 6);
  });

  test("the film from tape starts later, and nothing is late", () => {
    expect(jacky.startupSeconds).toBeCloseTo(2.002, 9);
    expect(xmen.startupSeconds).toBeGreaterThan(jacky.startupSeconds + 3);
    expect(result.clients.flatMap(({ services }) => services.map(({ lateBlocks }) => lateBlocks))).toEqual([
      0, 0, 0, 0,
    ]);
  });

  test("the tape is read at four times the play rate, while the disk writes and reads", () => {
    const reads = messages("OSRET_GETDAT").filter(({ medium }) => medium === "tape");
    const fullReads = reads.slice(1, -1);
    expect((sum(fullReads.map(({ sizes }) => sizes.length)) * 1.2) / (fullReads.at(-1).t - reads[0].t)).toBeCloseTo(
      4,
      6,
    );
    const during = facts("access").filter(({ medium, t }) => medium === "disk" && t > reads[0].t && t < reads.at(-1).t);
    expect(new Set(during.map(({ write }) => write))).toEqual(new Set([true, false]));
    expect(result.server.disk.writtenBits).toBe(result.server.tape.readBits);
  });

  test("a play takes the path of section 4.6.4", () => {
    const path = deliveries.filter(({ at, message }) => message.streamId === jacky.streamId && at > 10e9);
    expectInOrder(path, [
      "Client[0] CLT_CMDPLA Server.network",
      "Server.network NWKCLT_CMDPLA Server.client",
      "Server.client CLTDIR_GETINF Server.directory",
      "Server.directory OS_GETINF Server.os",
      "Server.os OSRET_GETINF Server.directory",
      "Server.directory DIRCLT_FILINF Server.client",
      "Server.client CLTAC_ALLRES Server.admission",
      "Server.admission ACCLT_ALLRES Server.client",
      "Server.client CLTNWK_CFMOK Server.network",
      "Server.client CLTDIR_CMDPLA Server.directory",
      "Server.directory DIRDEV_GETDAT Server.device",
      "Server.device OS_GETDAT Server.os",
      "Server.os OSRET_GETDAT Server.device",
      "Server.device DEVMEM_INSDAT Server.memory",
      "Server.client CLTDIR_PLANXT Server.directory",
      "Server.client CLTMEM_POPDAT Server.memory",
      "Server.memory MEMCLT_DATPLA Server.client",
      "Server.client CLTNWK_DATPLA Server.network",
      "Server.network MS_DATPLA Client[0]",
    ]);
  });
});

describe("the script of section 4.5.1", async () => {
  const { services, messages, deliveries } = await watch("record-and-replay");
  const [, recording, replay] = services;

  test("playing the recording returns its block sizes in order", () => {
    expect([recording, replay]).toMatchObject([
      { film: "stargate", mode: "record", outcome: "served", blocks: Math.floor(30 / 0.8) },
      { film: "stargate", mode: "play", outcome: "served" },
    ]);
    const played = messages("MS_DATPLA", replay.streamId).map(({ bits }) => bits);
    expect(played.length).toBeGreaterThan(30);
    expect(played).toEqual(
      messages("CLT_DATREC")
        .map(({ bits }) => bits)
        .slice(0, played.length),
    );
  });

  test("a rewind of 2.5 s goes back three blocks of 1.2 s", () => {
    const blocks = messages("MS_DATPLA", 1).map(({ block }) => block);
    expect(
      blocks
        .slice(1)
        .map((block, index) => block - blocks[index])
        .filter((step) => step !== 1),
    ).toEqual([1 - 3]);
  });

  test("a reconnection gets a new STREAM_ID", () => expect(replay.streamId).toBeGreaterThan(recording.streamId));

  test("a recording takes the path of section 4.6.5", () => {
    expectInOrder(deliveries, [
      "Client[0] CLT_CMDREC Server.network",
      "Server.network NWKCLT_CMDREC Server.client",
      "Server.client CLTDIR_GETINF Server.directory",
      "Server.client CLTAC_ALLRES Server.admission",
      "Server.directory OS_FILOPN Server.os",
      "Server.network MS_CFMOK Client[0]",
      "Client[0] CLT_DATREC Server.network",
      "Server.network NWKCLT_DATREC Server.client",
      "Server.client CLTMEM_INSDAT Server.memory",
      "Server.client CLTMEM_GETSTA Server.memory",
      "Server.memory MEMCLT_MEMSTA Server.client",
      "Server.client CLTDIR_CMDREC Server.directory",
      "Server.directory DIRDEV_PUTDAT Server.device",
      "Server.device DEVMEM_POPDAT Server.memory",
      "Server.memory MEMDEV_DATREC Server.device",
      "Server.device OS_PUTDAT Server.os",
      "Server.os OSRET_PUTDAT Server.device",
      "Server.client CLTDIR_RECNEXT Server.directory",
      "Client[0] CLT_CMDSTP Server.network",
      "Server.client CLTDIR_DATREC Server.directory",
      "Server.directory OS_PUTINF Server.os",
      "Server.directory OS_FILCLS Server.os",
      "Server.client CLTAC_FRERES Server.admission",
    ]);
  });
});

function expectInOrder(deliveries, steps) {
  const missing = [...steps];
  for (const { from, to, message } of deliveries) if (`${from} ${message.type} ${to}` === missing[0]) missing.shift();
  expect(missing).toEqual([]);
}
