import type { ServerSettings } from "../capacity/parameters.ts";
import { retrievalOf } from "../capacity/retrieval/retrieval.ts";
import type { Nanos } from "../core/units.ts";
import type { Film } from "../media/film.ts";
import type { Network } from "../network/network.ts";
import type { ViewerSettings } from "./playout/parameters.ts";

/** How long a viewer buffers between its first block and its first picture. */
export const bufferingTimeOf = (viewer: ViewerSettings, network: Network): Nanos =>
  viewer.bufferingTime ?? network.variation;

/** From the order to the first picture of a film on disk: the order travels, the server reads ahead, and the viewer buffers. */
export const startupDelay = (film: Film, server: ServerSettings, network: Network, viewer: ViewerSettings): Nanos =>
  network.delay + retrievalOf(film, server).lead + network.transit + bufferingTimeOf(viewer, network);
