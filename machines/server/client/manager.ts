import type { ToClientManager } from "../../protocol/addresses.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import type { Input } from "./context.ts";
import { clientStream } from "./stream.ts";

export const clientManager = streamManager<Omit<Input, "streamId">, ToClientManager>({
  id: "clientManager",
  opens: { NWKCLT_CRTSTR: clientStream },
});
