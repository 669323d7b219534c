import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readStudy } from "../../../../runtime/scenario/study.ts";
import { damaged, MUTATIONS, resultOrRefusal } from "../../support/damage.ts";
import { scratchFolder } from "../../support/scratch.ts";

const STUDY = `[General]
Workload.clients = \${n=1, 2..6 step 2}
Server.memory = \${m=1MB,2MB,3MB,4MB ! n}
sim-time-limit = \${t=0.1s..0.3s step 0.1s}
warmup-period = \${n}ms
constraint = ($n + 1) * 2 <= 10 && !($t == 200ms)
repeat = 2
`;

const SCRAPS = [...'\n"\\#,.!$(){}[]-/=0ü', "..", "${", " step ", "1e99", "e-99", "1e999", "99999", "__proto__"];

it("a damaged study gives points or a located refusal", () => {
  const folder = scratchFolder({ "omnetpp.ini": STUDY });
  // n is 1, 2 or 4, and t is 0.1 or 0.3 s.
  expect(readStudy(folder).points).toHaveLength(6);
  const property = fc.property(damaged(STUDY, SCRAPS), (text) => {
    writeFileSync(join(folder, "omnetpp.ini"), text);
    const study = resultOrRefusal(() => readStudy(folder));
    if (!study) return;
    expect(study.points.length * study.repeat).toSatisfy((runs) => Number.isInteger(runs) && runs > 0 && runs <= 1e5);
    const values = study.points.flatMap((point) => Object.values(point));
    expect(values.filter((value) => !value || /NaN|Infinity/.test(value))).toEqual([]);
  });
  fc.assert(property, MUTATIONS);
});
