import type { Network, Seat, Surroundings } from "./network.ts";
import { connectionsOver, directConnections } from "./network.ts";
import { sharedBudget } from "./shared/budget.ts";
import { sharedComponents } from "./shared/medium.ts";
import { MEDIUM } from "./shared/messages.ts";
import { switchedNetwork } from "./switched.ts";
import { inSeries } from "./topology.ts";

function idealNetwork({ network: { delay, timeout: patience }, faulty }: Surroundings): Network {
  const timeout = [...faulty].some((address) => address.startsWith("Client[")) ? patience : Infinity;
  return { connect: () => directConnections(delay, timeout), timeout, delay, transit: delay, variation: 0 };
}

function sharedNetwork({ network, shared, longestBlock }: Surroundings): Network {
  const medium = { ...shared, rate: network.rate, delay: network.delay };
  const route = { ...inSeries([]), links: [MEDIUM], holdsUntil: Infinity };
  const stationOf = ({ id }: Seat) => (shared.nodes > 1 ? 1 + (id % (shared.nodes - 1)) : 0);
  return {
    connect(fabric, seats) {
      fabric.add(...sharedComponents(medium, fabric.inboxes));
      const transfer = network.transfer === "tcp" ? "reliable" : network.transfer;
      return connectionsOver(fabric, { ...network, transfer }, seats, (seat) => ({
        down: () => route,
        up: () => route,
        station: stationOf(seat),
      }));
    },
    timeout: network.timeout,
    budget: sharedBudget(medium),
    delay: network.delay,
    transit: network.delay + longestBlock,
    variation: longestBlock,
  };
}

const networks = { ideal: idealNetwork, switched: switchedNetwork, shared: sharedNetwork };

export const networkOf = (surroundings: Surroundings): Network => networks[surroundings.network.type](surroundings);
