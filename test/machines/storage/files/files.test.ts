import { expect, test } from "vitest";
import { fixedRandom } from "../../../../machines/core/random.ts";
import { Flow } from "../../../../machines/network/flow.ts";
import { spaceOn } from "../../../../machines/storage/files/bunches.ts";
import { fileSystem } from "../../../../machines/storage/files/file-system.ts";
import { FileTable } from "../../../../machines/storage/files/file-table.ts";
import { nfsClient, nfsServer, RPC_BITS } from "../../../../machines/storage/files/nfs.ts";
import { virtualFileSystem } from "../../../../machines/storage/files/vfs.ts";
import { start } from "../../support.ts";
import { answer, request, told } from "../layers.ts";

const tableOf = (placing, lengths: number[]) =>
  new FileTable(
    spaceOn(1000, "contiguous", Math.random),
    { spread: false, alignBits: 1, mostBits: Infinity, ...placing },
    lengths.map((length, index) => ({ path: `f${index}`, length })),
  );

test("the block model asks for each group, the branch model for the whole run, and neither passes the file's end", () => {
  const read = (mostBits) =>
    told(
      start(fileSystem, { self: "fs", volume: "v", table: tableOf({ mostBits, spread: true }, [100]) }).send(
        request(10, 500, { file: "f0" }),
      ),
    );
  expect(read(Infinity)).toEqual(["r v 460+90"]);
  expect(read(40)).toEqual(["r v 460+40", "r v 500+40", "r v 540+10"]);
});

test("a file that no gap holds takes several", () => {
  const table = tableOf({ spread: true }, [400]);
  table.setLength("new", 500);
  expect(table.extentsOf("new")).toEqual([
    { offset: 0, length: 300 },
    { offset: 700, length: 200 },
  ]);
});

test("ext2's bunches have the Weibull median, never overlap, and lose no bit", () => {
  const runs = spaceOn(2 ** 45, "ext2", fixedRandom("test")).runsOf({ offset: 123, length: 4e9 });
  expect(runs.reduce((bits, { length }) => bits + length, 0)).toBe(4e9);
  expect(runs.slice(1).every(({ offset }, index) => offset > runs[index].offset + runs[index].length)).toBe(true);
  const median = runs.map(({ length }) => length / 4096).sort((a, b) => a - b)[runs.length >> 1];
  expect(Math.abs(median / (65.17 * Math.LN2 ** (1 / 0.52)) - 1)).toBeLessThan(0.15);
});

test("the deepest mount gets the request, in chunks and under its own name", () => {
  const mounts = [
    { path: "", exported: "", to: "local", chunkBits: Infinity },
    { path: "/films", exported: "/export", to: "nfs", chunkBits: 60 },
  ];
  const { send } = start(virtualFileSystem, { self: "vfs", mounts });
  expect(told(send(request(0, 100, { file: "/films2/a" })))).toEqual(["r local 0+100"]);
  const chunks = send(request(0, 100, { file: "/films/a" }));
  expect(told(chunks)).toEqual(["r nfs 0+60", "r nfs 60+40"]);
  expect(chunks[0].io.file).toBe("/export/a");
  expect(told(send(answer(chunks[0], true), answer(chunks[1])))).toEqual(["failed"]);
});

test.each([
  [false, RPC_BITS, RPC_BITS + 500],
  [true, RPC_BITS + 500, RPC_BITS],
])("over NFS, write = %s has a call of %i bits and a reply of %i", (write, callBits, replyBits) => {
  const client = start(nfsClient, { calls: new Flow("client", "server", ["out"]) });
  const server = start(nfsServer, { self: "server", files: "files", replies: new Flow("server", "client", ["in"]) });
  const [call] = client.send(request(0, 500, { write }));
  const [reply] = server.send(answer(server.send(call.packet.message)[0]));
  expect([call.length, reply.length]).toEqual([callBits, replyBits]);
  expect(told(client.send(reply.packet.message))).toEqual(["done"]);
});
