import { type ChildProcess, fork } from "node:child_process";
import { dirname } from "node:path";
import type { WebSocket } from "ws";
import { confinedTo } from "../../support/confinement.ts";
import { entryPoint } from "../../support/package.ts";
import { sendTo } from "../../views/live/local-server.ts";
import { CONTROLS } from "../../views/live/protocol.ts";
import { type Reply, type Request, TASKS } from "../../views/workbench/protocol.ts";

/** Work that does not stop within this time is ended with its process. */
const PATIENCE_MILLISECONDS = 500;
/** A process that is still loading cannot answer, and a new one would be no quicker. */
const START_MILLISECONDS = 5000;
const MOST_MEGABYTES = 2048;

type Question = Extract<Request, { text: string }>;

function requestIn(data: string): Request | undefined {
  try {
    const { type, id, text, control } = JSON.parse(data);
    if (type === "cancel") return { type };
    if (type === "control") return [...CONTROLS, "fail"].includes(control) ? { type, control } : undefined;
    return TASKS.includes(type) && Number.isSafeInteger(id) && typeof text === "string"
      ? { type, id, text }
      : undefined;
  } catch {
    return undefined;
  }
}

/** Gives one page a process of its own, which works on its latest question only. */
export function attend(viewer: WebSocket, file: string): void {
  let worker: ChildProcess | undefined;
  let [current, next]: (Question | undefined)[] = [];
  let isWarm = false;
  let patience: NodeJS.Timeout | undefined;
  const tell = (reply: Reply) => sendTo(viewer, JSON.stringify(reply));

  function start(): ChildProcess {
    const { file: script, execArgv } = entryPoint("commands/ui/worker");
    const started = fork(script, [file], {
      execArgv: [...execArgv, `--max-old-space-size=${MOST_MEGABYTES}`],
      env: { ...process.env, ...confinedTo([".", dirname(file)]), STUDIOSIM_CACHE: "off" },
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    started.on("message", (reply: Reply) => {
      if (started.killed) return;
      tell(reply);
      isWarm ||= reply.type !== "forms";
      if (reply.type === "done") proceed();
    });
    started.on("error", () => started.kill("SIGKILL"));
    started.on("exit", () => {
      [worker, isWarm] = [undefined, false];
      if (current && !started.killed)
        tell({
          type: "refused",
          id: current.id,
          mistakes: [{ text: "The work ended early, perhaps for want of memory." }],
        });
      if (current) tell({ type: "done", id: current.id });
      proceed();
    });
    return started;
  }

  function proceed(): void {
    clearTimeout(patience);
    [patience, current, next] = [undefined, next, undefined];
    if (!current) return;
    worker ??= start();
    worker.send(current);
  }

  viewer.on("message", (data) => {
    const request = requestIn(String(data));
    if (!request) return viewer.close(1003);
    if (request.type === "control") return void worker?.send(request);
    next = request.type === "cancel" ? undefined : request;
    if (!current) return proceed();
    worker?.send({ type: "cancel" } satisfies Request);
    patience ??= setTimeout(
      () => worker?.kill("SIGKILL"),
      isWarm ? PATIENCE_MILLISECONDS : PATIENCE_MILLISECONDS + START_MILLISECONDS,
    );
  });
  viewer.on("close", () => {
    next = undefined;
    worker?.kill("SIGKILL");
  });
}
