import type { Delivery } from "../../../runtime/kernel/kernel.ts";
import { Client } from "./client.ts";
import { Stream } from "./stream.ts";
import { type Settings, total, whether } from "./terms.ts";

/** Works out from the messages alone what each client got. It knows nothing of how a run's result is gathered. */
export function readTrace(trace: readonly Delivery[], settings: Settings) {
  const streams = new Map<number, Stream>();
  const clients = settings.viewers.map((viewer) => new Client(settings, viewer, streams));
  const units = new Map(clients.map((client, id) => [`Client[${id}]`, client]));
  const pictures = new Map(clients.map(({ picture }, id) => [`Client[${id}].playout`, picture]));
  let [failedDrives, failedAccesses, copies] = [0, 0, 0];

  for (const { at, to, message } of trace) {
    const { type, streamId } = message;
    if (type === "NWKNWK_CRTSTR") streams.set(streamId, new Stream(settings, at));
    if (type === "FLT_DRIVE" && to.endsWith(".volume") && message.slowdown === undefined) failedDrives++;
    if (type === "DIRDIR_CRTCPY") copies++;
    if (type === "DSKOS_ACCESS" && message.failed) failedAccesses++;
    (units.get(to) ?? pictures.get(to) ?? (to.startsWith("Server.") ? streams.get(streamId) : undefined))?.hear(
      at,
      message,
    );
  }
  for (const client of clients) client.finish();

  return {
    clients,
    timedOut: total([...streams.values()].map(({ timedOut }) => timedOut)),
    // Whether a rebuild was done before the next drive failed is not worked out.
    lostVolume: whether(
      failedAccesses > 0 || (failedDrives > 0 && settings.redundancy === 0),
      failedDrives > settings.redundancy,
    ),
    usedTape: copies > 0,
  };
}

export type Account = ReturnType<typeof readTrace>;
