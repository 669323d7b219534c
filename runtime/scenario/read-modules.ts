import type { ModuleSystem } from "../../machines/modules/hosts.ts";
import { SERVER_HOST } from "../../machines/modules/module.ts";
import { hostParameters, moduleParameters } from "../../machines/modules/parameters.ts";
import type { Rule } from "../../machines/modules/script.ts";
import type { PlacedModule } from "../formats/mdl/read-system.ts";
import type { Findings } from "../support/findings.ts";
import { shortPath } from "../support/paths.ts";
import { refuse } from "../support/problem.ts";
import { quote } from "../support/wording.ts";
import type { Configuration } from "./configuration/configuration.ts";

export interface PlacedModules extends ModuleSystem {
  readonly modules: readonly PlacedModule[];
}

const withCpuTimes = (rule: Rule, factor: number): Rule => ({
  ...rule,
  actions: rule.actions.map((action) =>
    action.kind === "delay" ? { ...action, cpu: Math.round(action.cpu * factor) } : action,
  ),
});

export async function readModules(configuration: Configuration, findings: Findings): Promise<PlacedModules> {
  const named = configuration.namesIn(moduleParameters);
  const cores = new Map<string, number>();
  for (const { name, place } of configuration.namesIn(hostParameters)) {
    if (name.toLowerCase() === SERVER_HOST)
      findings.mistake(place, "the server's cores have their own key", "set Server.cpu.cores");
    cores.set(name.toLowerCase(), configuration.settings(hostParameters, name).cores);
  }
  if (named.length === 0) return { modules: [], cores };

  // Most scenarios need no XML reader.
  const [{ readScript }, { moduleOn, refuseTwins }] = await Promise.all([
    import("../formats/mdl/read-script.ts"),
    import("../formats/mdl/read-system.ts"),
  ]);
  const modules = named.flatMap(({ name, place }) => {
    const { script: file, host, cpuFactor } = configuration.settings(moduleParameters, name);
    const read = () => {
      if (file === undefined)
        return refuse(place, `the module ${quote(name)} has no script`, `set Module.${name}.script`);
      const script = readScript(
        shortPath(file),
        configuration.ruleFor(moduleParameters.script, name)?.entry.place ?? place,
        findings,
      );
      const rules = script.rules.map((rule) => withCpuTimes(rule, cpuFactor));
      return moduleOn({ ...script, name: script.name ?? name, rules }, host.toLowerCase());
    };
    return findings.attempt(read) ?? [];
  });
  for (const { host } of modules) if (host !== SERVER_HOST && !cores.has(host)) cores.set(host, 1);
  refuseTwins(modules, findings);
  return { modules, cores };
}
