import { expect, test } from "vitest";
import { raidController } from "../../../../machines/storage/volume/controller.ts";
import { start } from "../../support.ts";
import { answer, request, told } from "../layers.ts";

const card = () =>
  start(raidController, { self: "card", volume: "v", writeCache: "cache", capacityBits: 1e6, windowBits: 300 });

test("it reads ahead for a reader who comes straight back, in a window that grows to its limit", () => {
  const { send } = card();
  const fetched = [];
  for (let offset = 0; offset < 500; offset += 100) {
    const fetches = send(request(offset, 100)).filter(({ type }) => type === "IO_REQUST");
    fetched.push(...told(fetches));
    for (const fetch of fetches) send(answer(fetch));
  }
  expect(fetched).toEqual(["r v 0+100", "r v 100+100", "r v 200+200", "r v 400+300", "r v 700+300"]);
});

test("it reads nothing ahead for a stream that comes once a round, and hands writes to its cache", () => {
  const { send, wait } = card();
  send(answer(send(request(0, 100))[0]));
  wait(1);
  expect(told(send(request(100, 100)))).toEqual(["r v 100+100"]);
  expect(told(send(request(0, 100, { write: true })))).toEqual(["w cache 0+100"]);
});

test("what a failed read-ahead should have fetched is not given out", () => {
  const { send } = card();
  send(answer(send(request(0, 100))[0]));
  const [wanted, ahead] = send(request(100, 100));
  send(answer(wanted), answer(ahead, true));
  expect(told(send(request(200, 100)))).toEqual(["r v 200+100"]);
});
