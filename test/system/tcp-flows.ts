import { createMachine } from "xstate";
import { toNanos } from "../../machines/core/units.ts";
import { Fabric } from "../../machines/network/fabric.ts";
import { component } from "../../machines/protocol/host.ts";
import { Kernel } from "../../runtime/kernel/kernel.ts";

const sink = createMachine({ id: "sink" });

/** What iperf3 does: so many TCP connections send without pause across one link. Gives each one's bits a second. */
export function tcpRates({
  rate = 1e9,
  roundTrip = 0.02,
  loss = 0,
  queueBytes = Infinity,
  windowBytes = 2 ** 26,
  mtu = 1500,
  congestion = "cubic",
  flows = 1,
  seconds = 60,
  warmUp = 5,
  seed = 0,
  jitter = 0,
}) {
  const fabric = new Fabric();
  const link = {
    rate,
    delay: toNanos(roundTrip / 2),
    jitter: toNanos(jitter),
    frameLoss: loss,
    queueBits: 8 * queueBytes,
    retransmit: 0,
  };
  const settings = { mtu, window: 8 * windowBytes, congestion };
  const kernel = new Kernel(seed);
  const channels = Array.from({ length: flows }, (_, flow) =>
    fabric.channel({
      from: "source",
      to: "sink",
      path: fabric.pathOver({ address: "link", link }),
      cargoOf: ({ bits }) => ({ length: bits }),
      tcp: { name: `flow${flow}`, settings, opens: true },
    }),
  );
  kernel.start({ name: "Network", components: [...fabric.components, component("sink", sink, {})] });
  // Pieces of about a thousandth of the test, of which many windows' worth always wait.
  const likely = Math.min(rate / flows, settings.window / roundTrip, (3 * 8 * mtu) / roundTrip / Math.sqrt(loss));
  const bits = Math.ceil((likely * seconds) / 2000);
  const [sent, received] = [channels.map(() => 0), channels.map(() => ({ count: 0, bits: 0 }))];
  const send = (flow: number) =>
    channels[flow].send(kernel.portAt("source"), { type: "DATA", streamId: flow, bits, block: sent[flow]++ });
  kernel.watch(kernel.deliveries, {
    next({ at, to, message }) {
      if (to !== "sink") return;
      const own = received[message.streamId];
      if (message.block !== own.count++) throw new Error("a message came out of order");
      if (at > toNanos(warmUp)) own.bits += bits;
      send(message.streamId);
    },
  });
  for (const flow of channels.keys())
    for (let piece = 0; piece < 200 + Math.min(2000, (3 * settings.window) / bits); piece++) send(flow);
  kernel.runUntil(toNanos(warmUp + seconds));
  return received.map(({ bits }) => bits / seconds);
}
