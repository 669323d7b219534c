import { join } from "node:path";
import { packageRoot } from "../support/package.ts";
import type { LoadOptions } from "./load.ts";
import { loadScenario } from "./load.ts";
import type { Scenario } from "./scenario.ts";

/** The defaults, and what the options set. */
export const emptyScenario = (options: LoadOptions = {}): Promise<Scenario> =>
  loadScenario(join(packageRoot, "defaults"), { ...options, lines: [] });
