import { expect, test } from "vitest";
import { raidLevels } from "../../../../machines/storage/volume/raid.ts";
import { volume } from "../../../../machines/storage/volume/volume.ts";
import { start } from "../../support.ts";
import { answer, request, told } from "../layers.ts";

const drives = ["a", "b", "c"];
const raid5 = (spares = 0) =>
  start(volume, {
    self: "volume",
    raid: raidLevels[5].over({ disks: 3, stripeBits: 100 }),
    drives,
    blockServers: drives,
    driveBits: 1000,
    spares,
    rebuildRate: 1000,
  });
const fail = (drive) => ({ type: "FLT_DRIVE", drive });

test("a small write is answered after its reads and then its writes", () => {
  const { send } = raid5();
  const reads = send(request(0, 10, { write: true }));
  expect(send(answer(reads[0]))).toEqual([]);
  const writes = send(answer(reads[1]));
  expect(told([...reads, ...writes])).toEqual(["r a 0+10", "r c 0+10", "w a 0+10", "w c 0+10"]);
  expect(told(send(...writes.map((write) => answer(write))))).toEqual(["done"]);
});

test("a request that a failing drive drops is planned again without it", () => {
  const { send, snapshot } = raid5();
  const [read] = send(request(0, 10));
  expect(told(send(fail(0)))).toEqual(["FLT_FAILED a"]);
  expect(told(send(answer(read, true)))).toEqual(["r b 0+10", "r c 0+10"]);
  expect(snapshot().value).toBe("degraded");
});

test("with too many drives gone, requests fail", () => {
  const { send, snapshot } = raid5();
  expect(told(send(fail(0), fail(1), request(0, 10)))).toEqual(["failed"]);
  expect(snapshot().value).toBe("broken");
});

test("a rebuild copies the whole drive at its rate, and the volume is whole again", () => {
  const { send, wait, snapshot } = raid5(1);
  send(fail(0));
  for (const [delay, offset] of [
    [0, 0],
    [0.5, 500],
  ]) {
    const reads = wait(delay);
    const writes = send(...reads.map((read) => answer(read)));
    expect(told([...reads, ...writes])).toEqual([`r b ${offset}+500`, `r c ${offset}+500`, `w a ${offset}+500`]);
    send(...send(answer(writes[0])));
    expect(told(send(request(0, 10)))).toEqual(["r a 0+10"]);
  }
  wait(0.5);
  expect(snapshot().value).toBe("healthy");
});
