import type { ToMemory } from "../../protocol/memory.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import type { InWorld } from "../../protocol/world.ts";
import { memoryStream } from "./stream.ts";

export const memoryManager = streamManager<InWorld, ToMemory>({
  id: "memoryManager",
  opens: { CLTMEM_CRTSTR: memoryStream },
});
