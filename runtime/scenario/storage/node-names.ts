import { nodeLinkParametersOf, nodeParametersOf } from "../../../machines/storage/node-parameters.ts";
import type { Configuration } from "../configuration/configuration.ts";
import { diskParametersOf } from "../drives/parameters.ts";

export const otherNodeParameters = { ...nodeParametersOf("Node.NAME"), disk: diskParametersOf("Node.NAME") };
export const otherNodeLinkParameters = nodeLinkParametersOf("Node.NAME");

/** Any of its keys makes a node. */
export const nodesNamedIn = (configuration: Configuration) =>
  configuration.namesIn({ otherNodeParameters, otherNodeLinkParameters });
