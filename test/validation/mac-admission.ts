import { fixedRandom } from "../../machines/core/random.ts";
import { TRAFFIC_CLASSES } from "../../machines/network/shared/parameters.ts";
import { countersOf } from "../../machines/network/statistics.ts";
import { simulate } from "../../runtime/index.ts";
import { atMost, type Check } from "./check.ts";

const LOADS_IN_EACH_MODE = 3;
const TARGET = 1e-3;

/** Random generated loads and deadlines, with more viewers than the medium carries. */
function loadFor(protocol: string, random: () => number) {
  const among = <T>(...choices: T[]) => choices[Math.floor(random() * choices.length)];
  const deadline = among("2ms", "5ms", "10ms");
  return {
    "Network.type": "shared",
    "Network.protocol": protocol,
    ...Object.fromEntries(
      TRAFFIC_CLASSES.flatMap((name) => [
        [`Network.${name}.load`, among(0.02, 0.05, 0.1)],
        [`Network.${name}.deadline`, deadline],
      ]),
    ),
    "Server.disk.rate": "10Gbps",
    "Server.disk.rotation": "0s",
    "Film.a.bitRate": among("2Mbps", "3Mbps", "5Mbps"),
    "Film.a.duration": "10min",
    "sim-time-limit": "40s",
    "warmup-period": "5s",
  };
}

/** The highest miss rate of any class, and how many streams played. */
async function outcomeOf(load: object, clients: number, more = {}) {
  const { server, components } = await simulate({ ...load, ...more, "Workload.clients": clients });
  const rates = Object.values(components).flatMap(({ counts = {} }) =>
    TRAFFIC_CLASSES.map(
      (name) => (counts[countersOf(name).misses.name] ?? 0) / (counts[countersOf(name).packets.name] || 1),
    ),
  );
  return { admitted: server.admitted, missRate: Math.max(...rates) };
}

export async function* macAdmissionChecks(): AsyncGenerator<Check> {
  for (const protocol of ["integrated", ...TRAFFIC_CLASSES]) {
    for (let seed = 0; seed < LOADS_IN_EACH_MODE; seed++) {
      const load = loadFor(protocol, fixedRandom(`${protocol} ${seed}`));
      const { admitted, missRate } = await outcomeOf(load, 50);
      const name = `${protocol}, load ${seed}, ${admitted} admitted`;
      // Misses come in bursts, so a run of this length scatters by about half the target.
      if (admitted > 0) yield atMost(`${name}: worst miss rate ÷ target`, missRate / TARGET, 1.5);
      const beyond = Math.floor(admitted / 0.8) + 1;
      const unchecked = await outcomeOf(load, beyond, { "Server.admission": "none", "sim-time-limit": "25s" });
      yield atMost(`${name}: target ÷ worst miss rate with ${beyond}`, TARGET / unchecked.missRate, 1);
    }
  }
}
