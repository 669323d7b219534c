import type { Settings } from "./parameter.ts";
import { serverParameters } from "./server/parameters.ts";

/** Every parameter of the model that exists once per scenario. */
export const modelParameters = { server: serverParameters };

export type ModelSettings = Settings<typeof modelParameters>;
