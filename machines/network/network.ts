import type { NetworkBudget } from "../capacity/network-budget.ts";
import type { ServiceQueue } from "../capacity/service-queue.ts";
import { remembered } from "../core/containers/remembered.ts";
import { type Nanos, SECOND } from "../core/units.ts";
import { clientAddresses, NETWORK_MANAGER } from "../protocol/addresses.ts";
import type { ClientToServer, ServerToClient } from "../protocol/client-server.ts";
import { type Component, component } from "../protocol/host.ts";
import { type Channel, directChannel, flowChannel } from "./channel.ts";
import { Flow } from "./flow.ts";
import { FRAME_BITS, type LinkSettings, link } from "./link.ts";
import type { NetworkSettings } from "./parameters.ts";
import { sharedBudget } from "./shared/budget.ts";
import { MEDIUM, sharedComponents } from "./shared/medium.ts";
import type { SharedSettings } from "./shared/parameters.ts";

/** What the server and its clients know of the network between them. */
export interface Connections {
  toClient(clientId: number): Channel<ServerToClient>;
  toServer(clientId: number): Channel<ClientToServer>;
  /** Infinite where no client can fall silent, which spares the signs of life. */
  readonly timeout: Nanos;
}

export interface Network extends Connections {
  components(clientIds: readonly number[]): Component[];
  readonly budget?: NetworkBudget;
  /** Its links as queues, for viewers who buffer so long. The shared medium has only its budget. */
  queuesFor?(bufferingTime: Nanos): ServiceQueue[];
  /** The chance that it loses a played block of this size for good. */
  lossOf?(bits: number): number;
  /** The time that a command is on its way. */
  readonly delay: Nanos;
  /** The usual time that a block is on its way, and by how much that may vary. */
  readonly transit: Nanos;
  readonly variation: Nanos;
}

export interface Surroundings {
  readonly network: NetworkSettings;
  readonly shared: SharedSettings;
  readonly longestBlock: Nanos;
  readonly largestBlockBits: number;
  /** Every address at which a fault will strike. */
  readonly faulty: ReadonlySet<string>;
}

export const SERVER_LINK = { out: "Network.server.out", in: "Network.server.in" };
export const clientLink = (clientId: number) => ({
  out: `Network.client[${clientId}].out`,
  in: `Network.client[${clientId}].in`,
});

/** Left for commands, and so that a queue which has built up drains again. */
const HEADROOM = 0.02;

export function idealNetwork({ delay }: Pick<NetworkSettings, "delay">, timeout = Infinity): Network {
  return {
    toClient: (clientId) => directChannel(clientAddresses(clientId).transfer, delay),
    toServer: () => directChannel(NETWORK_MANAGER, delay),
    timeout,
    components: () => [],
    delay,
    transit: delay,
    variation: 0,
  };
}

/** A client keeps its two flows through all its connections, so that their messages stay in order. */
function connectionsOver(
  network: NetworkSettings,
  routesOf: (clientId: number) => { down: string[]; up: string[]; station: number },
): Connections {
  const [downs, ups] = [new Map<number, Channel<ServerToClient>>(), new Map<number, Channel<ClientToServer>>()];
  const bestEffort = network.transfer === "best-effort";
  const clientAt = (clientId: number) => clientAddresses(clientId).transfer;
  return {
    timeout: network.timeout,
    toClient: (id) =>
      remembered(downs, id, () =>
        flowChannel(new Flow<ServerToClient>(NETWORK_MANAGER, clientAt(id), routesOf(id).down), bestEffort),
      ),
    toServer: (id) =>
      remembered(ups, id, () =>
        flowChannel(
          new Flow<ClientToServer>(clientAt(id), NETWORK_MANAGER, routesOf(id).up),
          false,
          routesOf(id).station,
        ),
      ),
  };
}

function switchedNetwork({ network, faulty, longestBlock, largestBlockBits }: Surroundings): Network {
  const { rate, clientRate = Infinity, delay, jitter, loss, queue: queueBits = Infinity } = network;
  const retransmit = network.retransmit ?? Math.max(2 * delay, SECOND / 100);
  const serverSide: LinkSettings = { rate, delay, jitter, frameLoss: loss, queueBits, retransmit };
  const clientSide: LinkSettings = { ...serverSide, rate: clientRate, delay: 0, jitter: 0, frameLoss: 0 };
  const ownLink = (id: number) => (clientRate < Infinity || faulty.has(clientLink(id).in) ? [clientLink(id)] : []);
  const cable = (ends: typeof SERVER_LINK, settings: LinkSettings) =>
    [ends.out, ends.in].map((self) => component(self, link, { self, link: settings }));
  // After so many tries, hardly one block in a million still lacks a frame.
  const tries =
    loss > 0 && network.transfer === "reliable"
      ? Math.ceil(Math.log(1e-6 / Math.ceil(largestBlockBits / FRAME_BITS || 1)) / Math.log(loss))
      : 0;
  const unqueued = jitter + Math.min(tries, 2) * longestBlock + tries * retransmit;
  function queuesFor(bufferingTime: Nanos): ServiceQueue[] {
    const slack = Math.max(0, bufferingTime - unqueued);
    const queueOf = (
      bitRate: number,
      timing: ServiceQueue["timing"],
      carries: (write: boolean) => boolean,
    ): ServiceQueue => ({
      resource: "network",
      servers: 1,
      share: 1,
      mostBusy: 1 - HEADROOM,
      timing,
      workOf: ({ write }, isOnNetwork) =>
        isOnNetwork && carries(write) ? { fixed: 0, perBit: SECOND / bitRate } : undefined,
    });
    const inQueue = Math.min(slack, (queueBits * SECOND) / rate);
    return [
      ...[false, true].map((inbound) =>
        queueOf(rate * (1 - loss), { kind: "blocks", slack: inQueue }, (write) => write === inbound),
      ),
      ...(clientRate < Infinity ? [queueOf(clientRate, { kind: "blocks", slack, isPrivate: true }, () => true)] : []),
    ];
  }
  const carried = rate * (1 - loss) * (1 - HEADROOM);
  return {
    ...connectionsOver(network, (id) => ({
      down: [SERVER_LINK.out, ...ownLink(id).map((ends) => ends.in)],
      up: [...ownLink(id).map((ends) => ends.out), SERVER_LINK.in],
      station: 0,
    })),
    components: (ids) => [
      ...cable(SERVER_LINK, serverSide),
      ...ids.flatMap(ownLink).flatMap((ends) => cable(ends, clientSide)),
    ],
    budget: (traffic) => [
      ...[false, true].map((inbound) => ({
        terms: traffic.filter(({ isInbound }) => isInbound === inbound).map(({ rate }) => rate),
        budgetBits: carried,
      })),
      ...(clientRate < Infinity
        ? traffic.map(({ rate }) => ({ terms: [{ ...rate, count: 1 }], budgetBits: clientRate * (1 - HEADROOM) }))
        : []),
    ],
    queuesFor,
    lossOf: (bits) =>
      network.transfer === "reliable" ? 0 : -Math.expm1(Math.ceil(bits / FRAME_BITS) * Math.log1p(-loss)),
    delay,
    transit: delay,
    // On a link that is not overbooked, a block waits at most for one block of every other stream; so again on each try.
    variation: unqueued + (1 + Number(clientRate < Infinity)) * longestBlock,
  };
}

function sharedNetwork({ network, shared, longestBlock }: Surroundings): Network {
  const medium = { ...shared, rate: network.rate, delay: network.delay };
  const stationOf = (clientId: number) => (shared.nodes > 1 ? 1 + (clientId % (shared.nodes - 1)) : 0);
  return {
    ...connectionsOver(network, (id) => ({ down: [MEDIUM], up: [MEDIUM], station: stationOf(id) })),
    components: () => sharedComponents(medium),
    budget: sharedBudget(medium),
    delay: network.delay,
    transit: network.delay + longestBlock,
    variation: longestBlock,
  };
}

export function networkOf(surroundings: Surroundings): Network {
  const { network, faulty } = surroundings;
  if (network.type === "ideal")
    return idealNetwork(
      network,
      [...faulty].some((address) => address.startsWith("Client[")) ? network.timeout : Infinity,
    );
  return network.type === "switched" ? switchedNetwork(surroundings) : sharedNetwork(surroundings);
}
