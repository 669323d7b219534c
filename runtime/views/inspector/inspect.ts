import type { InspectionEvent } from "xstate";
import type { Simulation } from "../../simulation/simulation.ts";
import { LiveFeed } from "../live/feed.ts";
import { Pacer } from "../live/pacer.ts";
import { KEYS_HELP, listenToKeys } from "./keys.ts";
import { WATCH_PATH } from "./page.ts";
import { Relay } from "./relay.ts";
import { Translator } from "./translator.ts";

export interface InspectorOptions {
  /** Simulated seconds to a second of the wall clock. */
  readonly speed: number;
  readonly port?: number;
  readonly remark: (text: string) => void;
}

export interface Inspector {
  /** For the simulation's options. */
  readonly inspect: (event: InspectionEvent) => void;
  /** Starts the simulation, waits for a viewer, and paces it until it ends or is stopped. Then the relay closes. */
  drive(simulation: Simulation, stop: AbortSignal): Promise<void>;
}

export async function openInspector({ speed, port = 0, remark }: InspectorOptions): Promise<Inspector> {
  const relay = new Relay();
  const address = await relay.listen(port);
  const translator = new Translator((event) => relay.send(event));

  async function drive(simulation: Simulation, stop: AbortSignal): Promise<void> {
    const { kernel } = simulation;
    const pacer = new Pacer(simulation, speed);
    const releaseKeys = process.stdin.isTTY ? listenToKeys(pacer, process.stdin) : undefined;
    kernel.watch(kernel.deliveries, { next: (delivery) => translator.expect(delivery) });
    relay.controls.subscribe((control) => pacer.obey(control));
    const feed = new LiveFeed(simulation, (frame) => relay.send(frame));
    relay.arrivals.subscribe(() => {
      feed.beginAnew();
      pacer.begin();
    });
    if (relay.hasViewer) pacer.begin();
    try {
      simulation.start();
      remark(
        `open ${address} to watch in Stately's inspector, or ${new URL(WATCH_PATH, address)} for our own view; the run waits for a page`,
      );
      if (releaseKeys) remark(KEYS_HELP);
      await pacer.run(stop, () => {
        relay.send(pacer.status);
        if (relay.wantsFrames) void feed.tick(pacer.status);
      });
      if (relay.wantsFrames) await feed.tick(pacer.status);
    } finally {
      releaseKeys?.();
      await relay.close();
    }
  }

  return { inspect: (event) => translator.inspect(event), drive };
}
