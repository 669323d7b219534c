import { describe, expect, it } from "vitest";
import { INF, load, NEWS_ON_DISK, refusal } from "./samples.ts";

describe("a script", () => {
  const files = (script: string) => ({ ...NEWS_ON_DISK, "late show.inf": INF, "client0.cmd": script });

  it.each([
    ["conn_req\t1e1 # hello", { verb: "CONN_REQ", hold: 10e9 }],
    ["MS_WAIT 2min ; a pause", { verb: "MS_WAIT", hold: 120e9 }],
    ["MS_STOP 1#now", { verb: "MS_STOP", hold: 1e9 }],
    ["MS_PLAY 3 NEWS", { verb: "MS_PLAY", film: "news" }],
    ["MS_PLAY;2,5;news;;", { verb: "MS_PLAY", hold: 2.5e9, film: "news" }],
    ["MS_REWIND 2.5", { verb: "MS_REWIND", hold: 2.5e9, distance: 2.5e9 }],
    ["MS_FORWARD 1 20", { verb: "MS_FORWARD", hold: 1e9, distance: 20e9 }],
    ["MS_REC 5 late show", { verb: "MS_REC", footage: { name: "late show", frameRate: 24 } }],
    ['MS_REC 5 "news"', { verb: "MS_REC", footage: { name: "news" } }],
  ])("reads %j", async (line, command) => {
    expect(await load(files(line))).toMatchObject({ clients: [{ id: 0, script: [command] }], warnings: [] });
  });

  it.each([
    ["MS_PLYA 1 news", "did you mean MS_PLAY?"],
    ["PLAY 1 news", "did you mean MS_PLAY?"],
    ["MS_PLAY 1", "names no film"],
    ["MS_PLAY news 1", "not a time"],
    ["MS_END", "has no time"],
    ["MS_END 1 2", "takes only a time"],
    ["MS_WAIT -1", "negative"],
    ["MS_WAIT 1,500", "ambiguous"],
    ["MS_REC 1 absent", "add absent.inf"],
  ])("refuses %j", async (line, cause) => {
    const [first] = await refusal(files(`${line}\nMS_WAIT 1`));
    expect(first).toMatch(/^client0.cmd:1: /);
    expect(first).toContain(cause);
  });

  it("warns when it is empty", async () => {
    expect((await load(files("# to do"))).warnings).toMatchObject([{ what: expect.stringContaining("empty") }]);
  });

  it("may not last more than 100 days", async () => {
    expect(await refusal(files("MS_WAIT 60d\nMS_WAIT 60d"))).toEqual([expect.stringMatching(/cmd:2: .*100 days/)]);
  });

  it("warns of a film that is neither stored nor recorded", async () => {
    const { warnings } = await load(files("MS_PLAY 1 late show\nMS_REC 1 late show\nMS_PLAY 1 nwes"));
    expect(warnings).toMatchObject([{ place: { line: 3 }, advice: "did you mean news?" }]);
  });
});

describe("clients", () => {
  it("are found in their own homes", async () => {
    const { clients } = await load({
      "omnetpp.ini": "Client[1..2].home_dir = edit\nClient[3].home_dir = news",
      "client00.cmd": "MS_WAIT 0",
      "client1.cmd": "MS_WAIT 99",
      "edit/CLIENT1.CMD": "MS_WAIT 1",
      "edit/client02.cmd": "MS_WAIT 2",
      "news/client3.cmd": "MS_WAIT 3",
    });
    expect(clients.map(({ script }) => script[0]?.hold)).toEqual([0, 1e9, 2e9, 3e9]);
  });

  it("are as many as NumClients says, or none", async () => {
    expect(
      (await load({ "omnetpp.ini": "NumClients = 1", "client0.cmd": "", "client1.cmd": "" })).clients,
    ).toHaveLength(1);
    expect((await load({})).clients).toEqual([]);
  });

  it.each([
    [{ "client2.cmd": "" }, /^client2.cmd:1: missing script client1.cmd/],
    [{ "omnetpp.ini": "NumClients = 2" }, /^omnetpp.ini:1: missing script client1.cmd/],
    [{ "client00.cmd": "" }, /is also for client 0/],
    [{ "client10000.cmd": "" }, /more than 10,000 clients/],
    [{ "omnetpp.ini": "Client[*].home_dir = absent" }, /^omnetpp.ini:1: there is no folder absent/],
  ])("are refused with %j", async (files, message) => {
    expect(await refusal({ "client0.cmd": "", ...files })).toEqual([expect.stringMatching(message)]);
  });
});
