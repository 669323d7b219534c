import { join } from "node:path";
import { readFilm } from "../../runtime/formats/video/import-film.ts";
import type { ImportOptions } from "../../runtime/formats/video/source.ts";
import type { Check } from "./check.ts";

interface Sample {
  readonly file: string;
  readonly frames: number;
  readonly bits: number;
  readonly options?: Pick<ImportOptions, "fps" | "unit">;
}

const SAMPLES: readonly Sample[] = [
  { file: "Verbose_Jurassic.dat", frames: 89_998, bits: 2_758_617_016 },
  { file: "Verbose_StarWarsIV.dat", frames: 89_998, bits: 990_994_960 },
  { file: "Terse_Jurassic.dat", frames: 89_998, bits: 2_758_617_016, options: { fps: 25, unit: "bytes" } },
  { file: "terminator2_verbose", frames: 17_998, bits: 17_164_678_688 },
  { file: "st_highway_cif.st", frames: 2_000, bits: 4_585_872 },
  { file: "chat_720p_1000.txt", frames: 7_200, bits: 234_604_072 },
  { file: "clip.ffprobe-packets.csv", frames: 150, bits: 5_948_288 },
  { file: "clip.ffprobe-frames.csv", frames: 150, bits: 5_948_288 },
];

/** Real traces against their known totals. The bits are counted in the blocks, so that cutting is checked too. */
export async function* importChecks(dataFolder: string): AsyncGenerator<Check> {
  for (const { file, frames, bits, options } of SAMPLES) {
    const film = await readFilm(join(dataFolder, "video", file), { name: "sample", from: { file }, ...options });
    const blockBits = film.spec.sizes.kind === "listed" ? Array.from(film.spec.sizes.bits) : [];
    yield { name: `import ${file}: frames`, measured: film.frames, expected: frames };
    yield { name: `import ${file}: bits`, measured: blockBits.reduce((sum, size) => sum + size, 0), expected: bits };
  }
}
