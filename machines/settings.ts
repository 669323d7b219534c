import type { OwnCapacityPolicies } from "./capacity/parameters.ts";
import { serverParameters, targetParameters } from "./capacity/parameters.ts";
import type { Settings } from "./core/parameter.ts";
import { cpuParameters } from "./modules/parameters.ts";
import { networkParameters } from "./network/parameters.ts";
import type { SharedSettings } from "./network/shared/parameters.ts";
import { sharedParameters } from "./network/shared/parameters.ts";
import { filmStoreParameters } from "./storage/node-parameters.ts";
import { schedulingParameters } from "./storage/parameters.ts";
import type { DiskScheduler } from "./storage/schedulers.ts";
import { tapeParameters } from "./storage/tape/parameters.ts";
import { workloadParameters } from "./workload/parameters.ts";

/** Every parameter of the model that exists once per scenario. */
export const modelParameters = {
  server: serverParameters,
  target: targetParameters,
  scheduling: schedulingParameters,
  filmStore: filmStoreParameters,
  tape: tapeParameters,
  network: networkParameters,
  shared: sharedParameters,
  cpu: cpuParameters,
  workload: workloadParameters,
};

/** A library user's policies, which take the place of those that the scenario names. */
export interface OwnPolicies extends OwnCapacityPolicies {
  readonly scheduler?: DiskScheduler;
}

export type ModelSettings = Settings<typeof modelParameters> & {
  readonly server: { readonly own?: OwnPolicies };
  readonly shared: SharedSettings;
};
