import { resolve } from "node:path";
import { ini, script, simulate } from "../system/support.ts";
import type { Check } from "./check.ts";
import { scenarioWith } from "./scratch.ts";

export async function* playChecks(dataFolder: string): AsyncGenerator<Check> {
  const { clients } = await simulate(
    scenarioWith({
      "omnetpp.ini": ini(`Film.jurassic.source = "${resolve(dataFolder, "video/Verbose_Jurassic.dat")}"`),
      "client0.cmd": script("CONN_REQ 1; MS_PLAY 4000 jurassic; MS_END 1; DISC_REQ 1"),
    }),
  );
  const [{ bits, lateBlocks }] = clients[0].services;
  yield { name: "a client plays Jurassic Park to its end: bits", measured: bits, expected: 2_758_617_016 };
  yield { name: "a client plays Jurassic Park to its end: late blocks", measured: lateBlocks, expected: 0 };
}
