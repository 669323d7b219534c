/** A page's own process. It is sent one question at a time, and says when it is done with it. */

import { tuneEngine } from "../../kernel/tune.ts";
import type { News, Request } from "../../views/workbench/protocol.ts";
import { Bench } from "./bench.ts";

tuneEngine();
const bench = new Bench(process.argv[2] ?? "");
let work: AbortController | undefined;

process.on("disconnect", () => process.exit());
process.on("message", async (request: Request) => {
  if (request.type === "cancel") return work?.abort();
  if (request.type === "control") return bench.control(request.control);
  const { type, id, text } = request;
  const tell = (news: News) => void process.send?.({ ...news, id });
  work = new AbortController();
  await bench.answer(type, text, work.signal, tell);
  tell({ type: "done" });
});
