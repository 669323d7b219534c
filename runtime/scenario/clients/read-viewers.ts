import { type ViewerSettings, viewerParameters } from "../../../machines/client/playout/parameters.ts";
import { MAX_CLIENTS } from "../../../machines/workload/parameters.ts";
import type { Configuration } from "../configuration/configuration.ts";

/** Generated clients are not known yet, so each is looked up when it is made. Every value is checked here. */
export function readViewers(configuration: Configuration): (clientId: number) => ViewerSettings {
  const viewerOf = (clientId: number) => configuration.settings(viewerParameters, clientId);
  const mentioned = Object.values(viewerParameters).flatMap((parameter) => configuration.indicesOf(parameter));
  for (const clientId of new Set([0, MAX_CLIENTS - 1, ...mentioned, ...mentioned.map((index) => index + 1)]))
    viewerOf(clientId);
  return viewerOf;
}
