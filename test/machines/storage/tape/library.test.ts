import { expect, it } from "vitest";
import { createMachine } from "xstate";
import { toSeconds } from "../../../../machines/core/units.ts";
import { OS, TAPE } from "../../../../machines/protocol/addresses.ts";
import { component } from "../../../../machines/protocol/host.ts";
import { tapeParameters } from "../../../../machines/storage/tape/parameters.ts";
import { tapeComponents } from "../../../../machines/storage/tape/tape.ts";
import { Kernel } from "../../../../runtime/kernel/kernel.ts";
import { defaultSettings } from "../../../../runtime/scenario/configuration/settings.ts";
import { accessOf, filmOf, s } from "../../support.ts";

const [EXCHANGE, LOAD, LOCATE, REWIND, UNLOAD, PACE] = [26, 16, 65, 62, 56, 1];
const FIRST = EXCHANGE + LOAD + LOCATE + PACE;

/** When each of two copies, begun together on an LTO-9 library, has made its one access. */
function endsOfTwoCopies(drives: number, filmsToACartridge: number): number[] {
  const tape = { ...defaultSettings(tapeParameters), type: "library", drives, cartridge: filmsToACartridge } as const;
  const films = ["a", "b"].map((name) => filmOf(name, 1, [1]));
  const kernel = new Kernel(0);
  kernel.start({ name: "Server", components: [...tapeComponents(tape, films), component(OS, createMachine({}), {})] });
  const library = kernel.actorAt(TAPE);
  const ends: number[] = [];
  kernel.deliveries.subscribe(({ at, to, message: { streamId } }) => {
    if (to !== OS) return;
    ends.push(toSeconds(at));
    library.send({ type: "OSTAP_FILCLS", streamId });
  });
  for (const [index, film] of films.entries()) {
    const [streamId, file] = [index + 1, film.name];
    library.send({ type: "OSTAP_FILOPN", streamId, file, pace: s(PACE) });
    library.send({ type: "OSTAP_ACCESS", streamId, access: accessOf({ streamId, file, length: 1 }) });
  }
  kernel.runUntil(s(1000));
  return ends;
}

it.each([
  ["the robot", 2, 1, EXCHANGE],
  ["their cartridge, which stays loaded", 2, 2, LOCATE + PACE],
  ["the only drive", 1, 1, REWIND + UNLOAD + FIRST],
])("makes the second copy wait for %s", (_, drives, filmsToACartridge, wait) => {
  expect(endsOfTwoCopies(drives, filmsToACartridge)).toEqual([FIRST, FIRST + wait]);
});
