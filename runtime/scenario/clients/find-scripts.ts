import { join } from "node:path";
import { MAX_CLIENTS } from "../../../machines/workload/parameters.ts";
import type { Findings } from "../../support/findings.ts";
import { isFolder, namesInFolder, shortPath } from "../../support/paths.ts";
import type { Place } from "../../support/problem.ts";
import type { Configuration } from "../configuration/configuration.ts";
import type { Rule } from "../configuration/rules.ts";
import { clientParameters } from "../parameters.ts";

export interface FoundScript {
  readonly id: number;
  readonly file: string;
  readonly home: string;
}

/** One script for each client from 0 up: as many as NumClients says, or else up to the highest that has one. */
export function findScripts(configuration: Configuration, ini: string, findings: Findings): FoundScript[] {
  const listings = new Map<string, Map<number, string[]>>();
  const homes = new Map<Rule | undefined, string>();
  const placeOfHome = (id: number) => configuration.ruleFor(clientParameters.home, id)?.entry.place;

  /** Thousands of clients may share one rule, and finding its folder asks the file system. */
  function homeOf(id: number): string {
    const rule = configuration.ruleFor(clientParameters.home, id);
    const home = homes.get(rule) ?? configuration.value(clientParameters.home, id);
    homes.set(rule, home);
    return home;
  }

  function scriptsAt(home: string, id: number): Map<number, string[]> {
    if (!listings.has(home) && !isFolder(home)) {
      findings.mistake(placeOfHome(id) ?? { file: ini }, `there is no folder ${shortPath(home)}`, "correct home_dir");
    }
    const scripts = listings.get(home) ?? listScripts(home);
    listings.set(home, scripts);
    return scripts;
  }

  /** Each client may have a home of its own, so one script that is found leads on to the next client's home. */
  function lastClient(): { count: number; place: Place } {
    let last: { count: number; place: Place } = { count: 0, place: { file: ini } };
    const ids = new Set([0, ...configuration.indicesOf(clientParameters.home)]);
    for (const id of ids) {
      const home = homeOf(id);
      const isNewHome = !listings.has(home);
      const scripts = scriptsAt(home, id);
      if (isNewHome) for (const other of scripts.keys()) ids.add(other);
      const [file] = scripts.get(id) ?? [];
      if (file === undefined) continue;
      ids.add(id + 1);
      if (id >= last.count) last = { count: id + 1, place: { file, line: 1 } };
    }
    return last;
  }

  const stated = configuration.value(clientParameters.count);
  const statedAt = configuration.ruleFor(clientParameters.count)?.entry.place ?? { file: ini };
  const { count, place } = stated === undefined ? lastClient() : { count: stated, place: statedAt };
  if (count > MAX_CLIENTS) {
    findings.mistake(place, "there would be more than 10,000 clients", "number the scripts from 0 to at most 9999");
    return [];
  }

  return Array.from({ length: count }, (_, id) => id).flatMap((id) => {
    const home = homeOf(id);
    const [file, twin] = scriptsAt(home, id).get(id) ?? [];
    if (file === undefined && isFolder(home)) {
      const advice = stated === undefined ? "number the scripts from 0 with no gap" : "lower NumClients";
      findings.mistake(place, `missing script ${shortPath(join(home, `client${id}.cmd`))}`, `add it, or ${advice}`);
    }
    if (twin !== undefined)
      findings.mistake({ file: twin, line: 1 }, `${file} is also for client ${id}`, "keep only one");
    return file === undefined ? [] : [{ id, file, home }];
  });
}

function listScripts(folder: string): Map<number, string[]> {
  const scripts = new Map<number, string[]>();
  for (const name of namesInFolder(folder)) {
    const id = Number(/^client(\d+)\.cmd$/i.exec(name)?.[1]);
    if (!Number.isNaN(id)) scripts.set(id, [...(scripts.get(id) ?? []), shortPath(join(folder, name))]);
  }
  return scripts;
}
