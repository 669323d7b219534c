import type { RequestPattern } from "../../capacity/disk-budget.ts";
import type { ServiceQueue, StoragePart, Work } from "../../capacity/service-queue.ts";
import { sumOf } from "../../core/sum.ts";
import type { Nanos } from "../../core/units.ts";
import { SECOND } from "../../core/units.ts";
import { COMMAND_BITS } from "../drive/command-queue.ts";
import type { RebuildPace } from "../volume/rebuild.ts";
import { duplexOf, latencyOf } from "./link-cost.ts";
import type { Setting } from "./setting.ts";
import type { SteadyWork } from "./steady-work.ts";

/** Sampled costs are uncertain, and a queue that is always busy never works off a backlog. */
const MOST_BUSY = { sampled: 0.97, exact: 0.98 };

/** The time that one request of an application takes of each drive, on average. */
function driveTimeOf({ request, size, write }: Setting["apps"][number], { drive: { figures }, raid }: Setting): Nanos {
  const accesses =
    raid.plan({ offset: 0, length: Math.min(request, size), write }, { lost: new Set(), turn: 0 })?.flat() ?? [];
  const positioning = figures.overhead(write) + figures.seekTime(0, 0.1) + figures.revolution / 2;
  return sumOf(accesses, ({ length }) => positioning + (length * SECOND) / figures.bitRateAt(0.5, write)) / raid.disks;
}

/**
 * An application has the earliest deadline, and asks again as soon as it is answered. So it gets one request in each
 * time that a drive takes more commands. This gives the drive time that applications add to a request of a stream.
 */
function withApps(setting: Setting, work: Work, { film, blocks, reads, period }: RequestPattern): Work {
  const { apps, drive, raid, diskRound } = setting;
  const bits = ((film.bits / film.blocks) * blocks) / reads;
  const own = work.fixed + work.perBit * bits;
  const commands = Math.ceil(bits / raid.dataDisks / COMMAND_BITS);
  const turns = Math.min(1, commands / (drive.mechanismAt(0).queueDepth ?? 1));
  // A short one is over before it has taken much of a round.
  const added = sumOf(
    apps,
    (app) =>
      driveTimeOf(app, setting) * Math.min(turns, (app.size / app.request) * (own / Math.min(diskRound, period))),
  );
  return { ...work, fixed: work.fixed + added };
}

export function storageQueues(
  setting: Setting,
  workOf: (pattern: RequestPattern) => SteadyWork,
  rebuild?: RebuildPace,
): ServiceQueue[] {
  const { drive, raid, lost, way, diskRound, busRate, openTime } = setting;
  const mechanism = drive.mechanismAt(0);
  const reordered = mechanism.nearest
    ? ((mechanism.queueDepth ?? 1) * COMMAND_BITS * SECOND) / drive.figures.bitRateAt(1, false)
    : 0;
  const disorder = Math.min(1, setting.disorder + reordered / diskRound);
  // A round finds a request of each application in its way.
  const inTheWay = sumOf(setting.apps, (app) => driveTimeOf(app, setting)) + (rebuild?.usualDelay ?? 0);
  const lag = latencyOf(way, diskRound) + inTheWay;
  const shared = (resource: StoragePart, workOf: ServiceQueue["workOf"], mostBusy = MOST_BUSY.exact): ServiceQueue => ({
    resource,
    servers: 1,
    share: 1,
    mostBusy,
    timing: { kind: "rounds", disorder, lag },
    workOf,
  });
  const drives: ServiceQueue = {
    ...shared("disk", (pattern) => withApps(setting, workOf(pattern).disk, pattern), MOST_BUSY.sampled),
    servers: raid.busiest(lost).length,
    share: 1 - (rebuild?.leastShare ?? 0),
  };
  const duplex = duplexOf(way, diskRound);
  const slotWorkOf = ({ window, "storage network": link }: SteadyWork): Work => ({
    fixed: 0,
    perBit: Math.max(window.perBit, link.perBit / duplex / MOST_BUSY.exact),
  });
  const links = [
    ...[false, true].map((write) => ({
      ...shared("storage network", (pattern) =>
        pattern.write === write ? workOf(pattern)["storage network"] : undefined,
      ),
      part: way.part,
    })),
    { ...shared("storage network", (pattern) => slotWorkOf(workOf(pattern)), 1), part: way.slots },
  ];
  return [
    drives,
    ...(way.links.length > 0 ? links : []),
    ...(busRate < Infinity ? [shared("controller", (pattern) => workOf(pattern).controller)] : []),
    ...(openTime > 0 ? [shared("file system", (pattern) => workOf(pattern)["file system"])] : []),
  ];
}
