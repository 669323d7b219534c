import type { ToSystem } from "../../protocol/addresses.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import { type Input, systemStream } from "./stream.ts";

export const operatingSystem = streamManager<Omit<Input, "streamId">, ToSystem>({
  id: "operatingSystem",
  opens: { OS_CRTSTR: systemStream },
});
