import { modelParameters } from "../../machines/parameters.ts";
import { Findings } from "../input/findings.ts";
import { readApps } from "./apps.ts";
import { findScripts } from "./clients/find-scripts.ts";
import { readClients } from "./clients/read-clients.ts";
import { readFilms } from "./films/library.ts";
import { findIni } from "./find-ini.ts";
import { type Overrides, readConfiguration } from "./ini/read-configuration.ts";
import { allParameters, runParameters } from "./parameters.ts";
import { readFaults } from "./read-faults.ts";
import type { Scenario } from "./scenario.ts";
import { folderOf, readLayout } from "./storage/read-layout.ts";

export { fixtureFolder, fixtureNames } from "./fixtures.ts";
export type LoadOptions = Overrides;

/** Reads a folder, an ini file or a bundled fixture. One InputError reports all the mistakes in it. */
export async function loadScenario(source: string, options: LoadOptions = {}): Promise<Scenario> {
  const findings = new Findings();
  const file = findIni(source);
  const configuration = readConfiguration(file, options, allParameters, findings);
  const { seed, timeLimit, warmup } = configuration.settings(runParameters);
  if (timeLimit !== undefined && warmup >= timeLimit) {
    const place = configuration.ruleFor(runParameters.warmup)?.entry.place ?? { file };
    findings.mistake(place, "warmup-period leaves nothing of the run", "make it shorter than sim-time-limit");
  }
  const given = configuration.settings(modelParameters);
  const settings = { ...given, filmStore: { ...given.filmStore, path: folderOf(given.filmStore.path) } };
  const storage = readLayout(configuration, file, findings);
  const faults = readFaults(configuration, storage, settings.filmStore.path, findings);
  const apps = readApps(configuration, storage, findings);
  const films = await readFilms(configuration, findings);
  const specs = films.map(({ spec }) => spec);
  const clients = await readClients(findScripts(configuration, file, findings), specs, findings);
  findings.refuseIfMistaken();
  const { warnings, notices } = findings;
  return {
    file,
    seed,
    timeLimit,
    warmup,
    settings,
    storage,
    faults,
    apps,
    films,
    clients,
    parameters: configuration.values,
    warnings,
    notices,
  };
}
