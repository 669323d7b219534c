import { type LoadOptions, loadScenario } from "../../../runtime/scenario/load.ts";
import { InputError } from "../../../runtime/support/problem.ts";
import { type Files, scratchFolder } from "../support/scratch.ts";

/** Ten half-second blocks at about 1 Mbit/s. */
export const INF = `# news
1000000 #= bitrate
5000000 #= bitsize
24      #= framerate
120     #= framesize
10      #= blocksize
12      #= frame per data block
8       #= num_cells
500000  #= bit rate per cell
1       #= cellv[] exists
0
0.499
0.499
`;

export const NEWS_ON_DISK = { "disc/disc.dir": "news\n", "disc/news.inf": INF };

export const load = (files: Files, options?: LoadOptions) =>
  loadScenario(scratchFolder({ "omnetpp.ini": "", ...files }), options);

/** The lines of the refusal, without the scratch folder's name. */
export async function refusal(files: Files, options?: LoadOptions): Promise<string[]> {
  const folder = scratchFolder({ "omnetpp.ini": "", ...files });
  const outcome = await loadScenario(folder, options).catch((error: unknown) => error);
  if (!(outcome instanceof InputError)) throw new Error("The scenario was not refused", { cause: outcome });
  return outcome.message.replaceAll(`${folder}/`, "").split("\n");
}
