/** A job as fio 3 reports it. Its latencies spread evenly from half their mean to one and a half, by Little's law. */
export function fioEntry(options: Record<string, string | number>, iops: number | [number, number], more = {}) {
  const inFlight = Number(options.iodepth ?? 1) * Number(options.numjobs ?? 1);
  const [read, write] = Array.isArray(iops) ? iops : String(options.rw).includes("write") ? [0, iops] : [iops, 0];
  const mean = (1e9 * inFlight) / (read + write);
  const percentile = Object.fromEntries(
    [1, 10, 50, 90, 99, 99.9].map((percent) => [percent.toFixed(6), mean * (0.5 + percent / 100)]),
  );
  const side = (iops) => ({
    iops,
    total_ios: 60 * iops,
    clat_ns: iops ? { min: mean / 2, max: 1.5 * mean, mean, percentile } : {},
  });
  const texts = Object.fromEntries(Object.entries(options).map(([name, value]) => [name, String(value)]));
  return { jobname: "job", groupid: 0, error: 0, "job options": texts, read: side(read), write: side(write), ...more };
}

export const fioResult = (jobs: object[], global: object = { direct: "1", ioengine: "libaio" }) =>
  JSON.stringify({ "fio version": "fio-3.33", "global options": global, jobs }, null, 2);

/** A file for each job on a device whose time for a request, in seconds, is given by a formula. */
export function resultsOf(
  timeOf: (bytes: number, depth: number, write: boolean) => number,
  sizes: number[],
  depths: number[],
  ways = ["randread", "randwrite"],
) {
  const jobs = ways.flatMap((rw) => sizes.flatMap((bs) => depths.map((iodepth) => ({ rw, bs, iodepth }))));
  return Object.fromEntries(
    jobs.map((job) => [
      `${job.rw}-${job.bs}-${job.iodepth}.json`,
      fioResult([fioEntry(job, 1 / timeOf(job.bs, job.iodepth, job.rw.includes("write")))]),
    ]),
  );
}

/** 100 µs and then 500 MB/s for reads, which overlap, and half of that for writes. */
export const flash = (bytes, depth, write) =>
  (write ? 2 : 1) * Math.max((100e-6 + bytes / 500e6) / depth, bytes / 500e6, 10e-6);
/** 10 ms and then 200 MB/s, one at a time. */
export const platter = (bytes) => 0.01 + bytes / 200e6;
