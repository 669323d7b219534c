import { join } from "node:path";
import { packageRoot } from "../../runtime/support/package.ts";
import { machinePages } from "./machines.ts";
import { parameterPage } from "./parameters.ts";

/** Contents by path below docs/. */
type Pages = Record<string, string>;

const GENERATORS: readonly (() => Pages | Promise<Pages>)[] = [machinePages, parameterPage];

export const inDocs = (path: string): string => join(packageRoot, "docs", path);

export const generatedPages = async (): Promise<Pages> =>
  Object.assign({}, ...(await Promise.all(GENERATORS.map((generate) => generate()))));
