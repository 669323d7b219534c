import { ini, NODE_ARGS } from "../system/support.ts";
import { atLeast, type Check } from "../validation/check.ts";
import { scenarioWith } from "../validation/scratch.ts";
import { timed } from "./measure.ts";
import { burstyFilm } from "./plan.ts";

const STUDY_SECONDS = 60;

export async function* sweepBench(): AsyncGenerator<Check> {
  const folder = scenarioWith({
    "omnetpp.ini": ini("sim-time-limit = 1h", "Server.disk.rate = 200Mbps", "Workload.clients = 30"),
    ...burstyFilm(),
  });
  const sweep = (repeat: number, jobs: number) =>
    timed([...NODE_ARGS, "sweep", folder, "--json", "--set", `repeat=${repeat}`, "--jobs", String(jobs)]);

  // The difference leaves out start-up. An even count keeps both jobs busy to the end.
  const runSeconds = Math.max(0.05, (sweep(5, 1).seconds - sweep(1, 1).seconds) / 4);
  const repeat = 2 * Math.ceil(STUDY_SECONDS / runSeconds / 2);
  const [one, two] = [sweep(repeat, 1), sweep(repeat, 2)];
  yield atLeast("sweep: speed with two jobs, relative to one", one.seconds / two.seconds, 1.7);
  yield { name: "sweep: the results are the same", measured: Number(one.stdout === two.stdout), expected: 1 };
}
