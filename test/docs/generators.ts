import { join } from "node:path";
import { packageRoot } from "../../runtime/support/package.ts";
import { layerPicture } from "./layers.ts";
import { machinePages } from "./machines.ts";
import { messagePage } from "./messages.ts";
import { parameterPage } from "./parameters.ts";
import { statisticsPage } from "./statistics.ts";

/** Contents by path below docs/. */
type Pages = Record<string, string>;

const GENERATORS: readonly (() => Pages | Promise<Pages>)[] = [
  machinePages,
  parameterPage,
  messagePage,
  statisticsPage,
  layerPicture,
];

export const inDocs = (path: string): string => join(packageRoot, "docs", path);

export const generatedPages = async (): Promise<Pages> =>
  Object.assign({}, ...(await Promise.all(GENERATORS.map((generate) => generate()))));
