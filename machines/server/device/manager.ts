import type { TransferSettings } from "../../capacity/retrieval/rounds.ts";
import type { ToDevice } from "../../protocol/addresses.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import type { InWorld } from "../../protocol/world.ts";
import { deviceCopy } from "./copy.ts";
import { deviceStream } from "./stream.ts";

export const deviceManager = streamManager<InWorld & { readonly server: TransferSettings }, ToDevice>({
  id: "deviceManager",
  opens: { DIRDEV_CRTSTR: deviceStream, DIRDEV_ARCDSC: deviceCopy, DIRDEV_DSCARC: deviceCopy },
});
