import { fork } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { addressOf, does } from "../../../../machines/modules/script.ts";
import type { MdlLogs } from "../../../formats/mdl/log-files.ts";
import type { MdlSystem } from "../../../formats/mdl/read-system.ts";
import { entryPoint } from "../../../support/package.ts";
import { InputError, type Problem, refuse } from "../../../support/problem.ts";
import { ScratchFolder } from "../../../support/scratch-folder.ts";
import type { MdlOptions, MdlResult } from "../simulate.ts";
import type { LiveOrder } from "./live-module.ts";
import type { Report } from "./process.ts";
import { LIVE_LIMITS } from "./resources.ts";

export interface LiveOptions extends MdlOptions {
  readonly listen?: string;
  /** The directory's host that this computer is. By default every module with a script runs here. */
  readonly host?: string;
  /** The folder in which the modules' scratch folder is made. */
  readonly scratch?: string;
  remark(text: string): void;
}

const LOOPBACK = "127.0.0.1";

export const localModules = ({ modules }: MdlSystem, host: string | undefined) =>
  modules.filter((spec) => host === undefined || spec.host === host.toLowerCase());

function ordersFor(
  system: MdlSystem,
  { listen = LOOPBACK, host, until, cores, hopLimit, seed }: LiveOptions,
): LiveOrder[] {
  const local = localModules(system, host);
  if (local.length === 0)
    refuse({ file: "--host" }, "none of these modules is on that host", "name one that the directory gives them");
  for (const spec of local) {
    const first = local.find(({ port }) => port === spec.port) ?? spec;
    if (addressOf(first) !== addressOf(spec))
      refuse(spec.place, `${first.module} has port ${spec.port} too`, "give each module its own Port");
  }
  const here = ["0.0.0.0", "::"].includes(listen) ? LOOPBACK : listen;
  const peers = system.directory.map((peer) => ({
    ...peer,
    reachedAt: local.some((spec) => spec.host === peer.host) ? here : peer.host,
  }));
  return local.map((spec) => ({ until, cores, hopLimit, seed, spec, directory: peers, listen }));
}

/** Starts a process for each local module, lets them begin together, and gathers what they report as they end. */
export async function launchModules(system: MdlSystem, options: LiveOptions, logs?: MdlLogs): Promise<MdlResult> {
  const orders = ordersFor(system, options);
  const users = orders.filter(({ spec }) => does(spec, "read", "write"));
  if (users.length === 0) return runModules(orders, options, logs);
  const scratch = new ScratchFolder(
    options.scratch ?? tmpdir(),
    users.length * LIVE_LIMITS.fileBits,
    "free some, or choose another --scratch",
  );
  try {
    const withFile = (order: LiveOrder, index: number) =>
      users.includes(order) ? { ...order, scratchFile: join(scratch.path, `${index}.dat`) } : order;
    return await runModules(orders.map(withFile), options, logs);
  } finally {
    scratch.discard();
  }
}

async function runModules(orders: readonly LiveOrder[], options: LiveOptions, logs?: MdlLogs): Promise<MdlResult> {
  const { file, execArgv } = entryPoint("commands/mdl/live/process");
  const children = orders.map((order) => ({
    order,
    child: fork(file, { execArgv, serialization: "advanced", stdio: ["ignore", 2, 2, "ipc"] }),
  }));
  const results = new Map<LiveOrder, Extract<Report, { type: "done" }>["result"]>();
  const problems: Problem[] = [];
  const starting = new Set(orders);
  let start = performance.now();

  // A child that is just leaving cannot be told, and need not be.
  const tellAll = (word: "go" | "stop") => {
    for (const { child } of children) if (child.connected) child.send(word, () => {});
  };
  const stop = () => tellAll("stop");
  function record({ spec }: LiveOrder, entry: string): void {
    try {
      logs?.add(addressOf(spec), entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(...error.problems);
      stop();
    }
  }
  function noteStarted(order: LiveOrder): void {
    if (!starting.delete(order) || starting.size > 0 || problems.length > 0) return;
    options.remark(
      `Live: ${orders.map(({ spec, listen }) => `${spec.module} on ${listen}:${spec.port}`).join(", ")}. Ctrl-C ends the run.`,
    );
    start = performance.now();
    tellAll("go");
  }

  process.on("SIGINT", stop).on("SIGTERM", stop);
  const runs = children.map(async ({ order, child }) => {
    child.send(order);
    child.on("message", (report: Report) => {
      if (report.type === "ready") noteStarted(order);
      if (report.type === "warning") options.remark(`warning: ${report.text}`);
      if (report.type === "recorded") record(order, report.entry);
      if (report.type === "done") results.set(order, report.result);
      if (report.type !== "refused") return;
      problems.push(...report.problems);
      stop();
    });
    await once(child, "close");
    noteStarted(order);
    if (!results.has(order) && problems.length === 0)
      options.remark(`warning: ${order.spec.module} died, and the others go on`);
  });
  await Promise.all(runs);
  process.off("SIGINT", stop).off("SIGTERM", stop);

  if (problems.length > 0) throw new InputError(problems.slice(0, 1));
  const reported = orders.flatMap((order) => results.get(order) ?? []);
  return {
    format: 1,
    live: true,
    died: orders.flatMap((order) => (results.has(order) ? [] : order.spec.module)),
    simulatedSeconds: (performance.now() - start) / 1000,
    modules: Object.fromEntries(reported.flatMap(({ modules }) => Object.entries(modules))),
    paths: reported.flatMap(({ paths }) => paths),
  };
}
