import { once } from "node:events";
import type { ModuleLog } from "../../../simulation/module-log.ts";
import { InputError, type Problem } from "../../../support/problem.ts";
import { type LiveOrder, runLive } from "./live-module.ts";

/** The process of one live module. Its parent sends the order, then "go", and perhaps "stop". */
export type Report =
  | { readonly type: "ready" }
  | { readonly type: "warning"; readonly text: string }
  | { readonly type: "recorded"; readonly entry: string }
  | { readonly type: "refused"; readonly problems: readonly Problem[] }
  | { readonly type: "done"; readonly result: ReturnType<ModuleLog["result"]> };

const report = (news: Report) =>
  new Promise((resolve) => (process.connected ? process.send?.(news, resolve) : resolve(null)));

const stop = new AbortController();
for (const event of ["SIGINT", "SIGTERM", "disconnect"]) process.on(event, () => stop.abort());
process.on("message", (message) => message === "stop" && stop.abort());

const [order] = (await once(process, "message")) as [LiveOrder];
try {
  const result = await runLive(order, {
    stop: stop.signal,
    warn: (text) => report({ type: "warning", text }),
    record: (entry) => report({ type: "recorded", entry }),
    async ready() {
      const go = once(process, "message", { signal: stop.signal }).catch(() => "stopped before it began");
      await report({ type: "ready" });
      await go;
    },
  });
  await report({ type: "done", result });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  await report({ type: "refused", problems: error.problems });
}
process.exit();
