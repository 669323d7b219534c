import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../../../runtime/support/problem.ts";
import { blocksOf, scratch, sum } from "./support.ts";
import { ALL_TRACES } from "./traces.ts";

const { importText } = scratch();

const SCRAPS = [
  "",
  "\n",
  ",",
  ";",
  " ",
  '"',
  "#",
  "-",
  ".",
  "0",
  "99999999",
  "e308",
  "e-320",
  "N/A",
  "{",
  "]",
  "I",
  "=",
];
const edit = fc.record({ at: fc.nat(9999), cut: fc.oneof(fc.nat(6), fc.nat(400)), scrap: fc.constantFrom(...SCRAPS) });
const RATES = { text: "/* Rate file output from a.mpg */\n900\n1000\n1100\n1200\n", options: { fps: 2 } };

it.each([...ALL_TRACES, ["rates", RATES] as const])(
  "makes a sound film or an InputError of damaged %s",
  async (_, trace) => {
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
      const damaged = edits.reduce((text, { at, cut, scrap }) => {
        const start = at % (text.length + 1);
        return text.slice(0, start) + scrap + text.slice(start + cut);
      }, trace.text);
      const film = await importText(damaged, trace.options).catch((error: unknown) => {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^.*trace\.txt(?::\d+)?: .+; .+$/);
        expect(error.message).not.toMatch(/NaN|undefined/);
      });
      if (!film) return;
      expect(blocksOf(film).every((bits) => Number.isSafeInteger(bits) && bits >= 0)).toBe(true);
      expect(sum(blocksOf(film))).toBe(film.bits);
      expect(film.spec.framesPerBlock / film.spec.frameRate).toSatisfy(
        (seconds) => seconds > 0 && Number.isFinite(seconds),
      );
    });
    await fc.assert(property, { seed: 43, numRuns: 20 });
  },
);
