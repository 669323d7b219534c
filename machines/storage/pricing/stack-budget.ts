import { remembered } from "../../containers/remembered.ts";
import { distributionOf } from "../../media/distribution.ts";
import type { Film } from "../../media/film.ts";
import { fixedRandom, type Random } from "../../random.ts";
import { type Nanos, SECOND } from "../../units.ts";
import type { Cadence, DiskBudget } from "../budget.ts";
import { wrapped } from "../front.ts";
import { typicalOf } from "../linear-budget.ts";
import type { Run } from "../split-join.ts";
import { type DriveCost, driveCostsOf, latencyOf, linkTimeOf, type Path } from "./request-cost.ts";
import { meanSeek, type Stretch } from "./seeks.ts";

export interface Setting {
  readonly path: Path;
  readonly diskRound: Nanos;
  /** Where a film lies now, if it is on disk. */
  readonly extentsOf: (film: Film) => readonly Run[] | undefined;
  readonly stretches: readonly Stretch[];
  /** How many sweeps of the head the scheduler makes of one round; infinite where it ignores positions. */
  readonly sweeps: number;
  /** What a rebuild takes of each round. */
  readonly rebuildTime: Nanos;
}

/** For what the costs leave out, such as a drive that waits for another's half of a read-modify-write. */
const MARGIN = 0.03;
const [LEAST_SAMPLES, ENOUGH_SAMPLES, MOST_SAMPLES] = [64, 2048, 8192];
const MOST_PIECES = 100_000;

interface Sampled {
  /** By drive, then by sample. */
  readonly times: Float64Array[];
  /** The dearest that any request could be, with a full turn of the platter at every wait. */
  readonly worst: Nanos;
  readonly isLinkBound: boolean;
}

/**
 * The budget of real drives. Requests from all over a film are followed down to the drives, and each is charged its
 * transfer, its share of the seeking, a random part of a turn, and its time on the link as if that never overlapped.
 */
export function stackBudget(setting: Setting): DiskBudget {
  const { path, diskRound, rebuildTime } = setting;
  const { figures, lost } = path;
  const bitRate = figures.bitRateAt(0.5, false) * path.raid.dataDisks;
  const asBits = (time: number) => (time * bitRate) / SECOND;
  const available =
    diskRound * (1 - MARGIN) - figures.seekTime(0, 1) - figures.revolution - latencyOf(path, diskRound) - rebuildTime;
  const drives = path.raid.busiest(lost);
  const known = new WeakMap<Cadence, Sampled>();
  const sampled = (cadence: Cadence) => remembered(known, cadence, () => sample(setting, drives, cadence));

  return {
    bitsPerRound: () => asBits(available),
    bitRate,
    drives: drives.length,
    isLinkBound: (cadence) => sampled(cadence).isLinkBound,
    requestCosts: (cadence) => sampled(cadence).times.map((times) => times.map(asBits)),
    demandOf(cadence, requests) {
      const { times, worst } = sampled(cadence);
      const sums = times.flatMap((byBlock) =>
        Array.from(byBlock, (_, first) => {
          let sum = 0;
          for (let request = 0; request < requests; request++)
            sum += byBlock[(first + request * cadence.blocks) % byBlock.length] as number;
          return asBits(sum);
        }),
      );
      return { distribution: distributionOf(sums, asBits(worst * requests)), count: 1 };
    },
  };
}

function sample(
  { path, diskRound, extentsOf, stretches, sweeps }: Setting,
  drives: readonly number[],
  cadence: Cadence,
): Sampled {
  const { blocks, reads, write } = cadence;
  const random = fixedRandom(`costs of ${cadence.film.name}`);
  const film = typicalOf(cadence.film, random, MOST_SAMPLES);
  // A file that is yet to be made may come to lie on the slowest tracks.
  const fileBits = Math.min(cadence.film.bits, path.table.space.bits);
  const extents = (!write && extentsOf(cadence.film)) || [
    { offset: path.table.space.bits - fileBits, length: fileBits },
  ];
  const requestAt = (block: number) => {
    const length = Math.ceil(film.bitsOf(block, blocks) / reads);
    const offset = (film.bitsBefore(block) + Math.floor(random() * reads) * length) % (fileBits || 1);
    const turn = Math.floor(random() * path.disks * 60);
    return { length, ...driveCostsOf(path, extents, wrapped({ offset, length }, fileBits), write, turn) };
  };

  let heaviestBlock = 0;
  for (let block = 1; block < film.blocks; block++)
    if (film.bitsOf(block, blocks) > film.bitsOf(heaviestBlock, blocks)) heaviestBlock = block;
  const heaviest = requestAt(heaviestBlock);
  const affordable = Math.max(LEAST_SAMPLES, Math.min(MOST_SAMPLES, Math.floor(MOST_PIECES / (heaviest.pieces + 1))));
  const laps = Math.min(Math.ceil(ENOUGH_SAMPLES / film.blocks), Math.floor(affordable / film.blocks));
  const requests =
    laps > 0
      ? Array.from({ length: laps * film.blocks }, (_, index) => requestAt(index % film.blocks))
      : Array.from({ length: affordable }, (_, index) =>
          requestAt(Math.floor(((index + random()) * film.blocks) / affordable)),
        );

  const { revolution } = path.figures;
  const costs = requests.flatMap((request) => drives.map((drive) => request.costs[drive] as DriveCost));
  const total = (amount: (cost: DriveCost) => number) => costs.reduce((sum, cost) => sum + amount(cost), 0);
  const linkTime = drives.length * requests.reduce((sum, { length }) => sum + linkTimeOf(path, length), 0);
  const [visits, driveTime] = [
    total((cost) => cost.visits),
    total((cost) => cost.time + (cost.waits * revolution) / 2),
  ];
  // Half of the visits that would fill a round: fewer visits lie further apart, so this errs on the safe side.
  const perSweep =
    (visits * diskRound) / (driveTime + linkTime + visits * path.figures.seekTime(0, 0.01) || 1) / 2 / sweeps;
  const seek = meanSeek(path.figures, stretches, Math.floor(perSweep), random);

  const timeOf = ({ time, visits, waits }: DriveCost, length: number, turns: Random) => {
    let sum = time + visits * seek + linkTimeOf(path, length);
    for (let wait = 0; wait < waits; wait++) sum += turns() * revolution;
    return sum;
  };
  const worstOf = ({ costs, length }: typeof heaviest) =>
    Math.max(...costs.map((cost) => timeOf(cost, length, () => 1)));
  return {
    times: drives.map((drive) =>
      Float64Array.from(requests, ({ costs, length }) => timeOf(costs[drive] as DriveCost, length, random)),
    ),
    worst: requests.reduce((worst, request) => Math.max(worst, worstOf(request)), worstOf(heaviest)),
    isLinkBound: linkTime > driveTime + visits * seek,
  };
}
