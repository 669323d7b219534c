import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { filmFiles } from "../../../runtime/formats/film/film-files.ts";
import { loadScenario } from "../../../runtime/scenario/load.ts";
import { InputError } from "../../../runtime/support/problem.ts";
import { scratchFolder } from "../support/scratch.ts";
import { INF, NEWS_ON_DISK } from "./samples.ts";

const imported = filmFiles(
  { name: "clip", frameRate: 25, framesPerBlock: 12, sizes: { kind: "listed", bits: [900, 1200] } },
  { frames: 24 },
);

const FILES = {
  ...NEWS_ON_DISK,
  "omnetpp.ini": `[General]\nsim-time-limit = 1h 30m\n**.CopySpeed = 4\nServer.memory = 64MB\nClient[0..1].home_dir = "."
Film."a.b".bitRate = 2Mbps\nFilm.*.duration = 9s\n[Config fast]\nextends = General\nseed-set = 3\n`,
  "client0.cmd": "CONN_REQ 1\nMS_PLAY 2.5 news\nMS_STOP 1\nMS_REWIND 1 2\nMS_END 1\nMS_REC 3 take\nDISC_REQ 1\n",
  "take.inf": INF,
  "tape/tape.dir": "clip\n",
  "tape/clip.inf": imported.inf,
  "tape/clip.blocks": imported.blocks,
};

const AWKWARD = [...'\n\0"\\#;=.,*?[]{}-/ 0ü', "..", "1e308", "e-320", "NaN", "__proto__", "\ninclude ", "\n...\n"];
const edits = fc.array(fc.record({ at: fc.nat(400), cut: fc.nat(6), paste: fc.constantFrom("", ...AWKWARD) }), {
  minLength: 1,
  maxLength: 3,
});

function numbersIn(value: unknown): number[] {
  if (typeof value === "number") return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(numbersIn) : [];
}

it.each(Object.entries(FILES))("a damaged %s gives a scenario or a located refusal", async (name, clean) => {
  const folder = scratchFolder(FILES);
  expect((await loadScenario(folder, { config: "fast" })).films).toHaveLength(3);
  const property = fc.asyncProperty(edits, async (changes) => {
    const damaged = changes.reduce((text, { at, cut, paste }) => {
      const start = at % (text.length + 1);
      return text.slice(0, start) + paste + text.slice(start + cut);
    }, clean);
    writeFileSync(join(folder, name), damaged);
    try {
      const scenario = await loadScenario(folder, { config: "fast" });
      // An unlimited queue is infinite.
      const withoutLinks = { ...scenario, storage: { ...scenario.storage, topology: undefined } };
      expect(numbersIn(withoutLinks).filter((value) => !(value >= 0 && value < Infinity))).toEqual([]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const line of error.message.split("\n")) expect(line).toMatch(/^\S+: .+; .+$/s);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 40) });
});
