import { sumOf } from "../../../machines/core/sum.ts";
import { disksOf, SERVER, whereIs } from "../../../machines/storage/layout.ts";
import type { Scenario } from "../../scenario/scenario.ts";

/** What a scenario asks its owner to buy. Hot spares are not counted. */
export function equipmentOf({ storage, settings: { network, server, filmStore }, apps }: Scenario) {
  const remote = storage.mounts.filter(({ node, server }) => node !== server);
  const holders = new Set(
    [{ node: SERVER, file: filmStore.path }, ...apps].map(({ node, file }) => whereIs(storage, node, file).node),
  );
  const nodes = storage.nodes.filter(({ name }) => holders.has(name));
  const links = [
    ...storage.nodes.filter(({ name }) => remote.some(({ node, server }) => name === node || name === server)),
    ...storage.switches,
  ].map(({ link }) => link);
  const prices = [
    network.price,
    ...links.map(({ price }) => price),
    ...nodes.flatMap((node) => [
      node.volume.price,
      node.drivePrice === undefined ? undefined : node.drivePrice * disksOf(node),
    ]),
  ].filter((price) => price !== undefined);
  return {
    cost: prices.length > 0 ? sumOf(prices, Number) : null,
    drives: sumOf(nodes, disksOf),
    /** Null for the ideal network. */
    linkBitRate: network.type === "ideal" ? null : network.rate,
    /** All of the storage network's together. */
    storageLinkBitRate: sumOf(links, ({ rate }) => rate),
    /** Null if it is unlimited. */
    installedMemoryBits: server.memory ?? null,
  };
}

export type Equipment = ReturnType<typeof equipmentOf>;
