import type { ToDirectory } from "../../protocol/addresses.ts";
import { streamManager } from "../../protocol/stream-manager.ts";
import { directoryCopy } from "./copy.ts";
import type { InDirectory } from "./room.ts";
import { directoryStream } from "./stream.ts";

export const directoryManager = streamManager<Omit<InDirectory, "streamId">, ToDirectory>({
  id: "directoryManager",
  opens: { CLTDIR_CRTSTR: directoryStream, DIRDIR_CRTCPY: directoryCopy },
});
