import { describe, expect, it } from "vitest";
import { Catalogue } from "../../../../machines/server/directory/catalogue.ts";
import { steadyFilm } from "../../support.ts";

/** Films a, b and c of 100 bits, on a disk with 50 bits to spare. */
function shelf({ onTape = true, tapeBits = Infinity } = {}) {
  const films = ["a", "b", "c"].map((name) => ({ film: steadyFilm(name, 1, 1, 100), onDisk: true, onTape }));
  const catalogue = new Catalogue(films, { diskBits: 350, tapeBits });
  return { catalogue, victimsFor: (bits: number) => catalogue.victimsFor(bits)?.map(({ film }) => film.name) };
}

describe("eviction", () => {
  it.each([
    [50, []],
    [51, ["a"]],
    [151, ["a", "b"]],
    [350, ["a", "b", "c"]],
    [351, undefined],
  ])("frees %i bits with %j", (bits, victims) => {
    expect(shelf().victimsFor(bits)).toEqual(victims);
  });

  it("spares a film in use, and takes it last once it is closed", () => {
    const { catalogue, victimsFor } = shelf();
    catalogue.entry("a").users.add(1);
    expect([victimsFor(150), victimsFor(350)]).toEqual([["b"], undefined]);
    catalogue.release(catalogue.entry("a"), 1);
    expect(victimsFor(350)).toEqual(["b", "c", "a"]);
  });

  it("counts the room that an unfinished film has claimed, and never evicts that film", () => {
    const { catalogue, victimsFor } = shelf();
    catalogue.add({ film: steadyFilm("new", 1, 1, 50), onDisk: false, onTape: true }).allocatedBits = 50;
    expect([victimsFor(1), victimsFor(301)]).toEqual([["a"], undefined]);
  });

  it("takes no more films than the tape has room to archive", () => {
    const { victimsFor } = shelf({ onTape: false, tapeBits: 199 });
    expect([victimsFor(150), victimsFor(151)]).toEqual([["a"], undefined]);
  });

  it("counts an archiving under way against the tape", () => {
    const { catalogue, victimsFor } = shelf({ onTape: false, tapeBits: 100 });
    catalogue.entry("c").copy = { to: "tape", started: true, waiting: [] };
    expect(victimsFor(150)).toEqual(["c"]);
  });
});
