import { spawn } from "node:child_process";
import { once } from "node:events";
import { WebSocket } from "ws";
import { NODE_ARGS } from "../../../system/support.ts";

/** Starts the workbench in a folder, by the command line. */
export async function startWorkbench(folder: string, program = NODE_ARGS) {
  const child = spawn(process.execPath, [...program, "ui", "--no-open"], {
    cwd: folder,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const [printed] = await once(child.stdout, "data");
  return { address: /http\S+/.exec(String(printed))[0], stop: () => void child.kill() };
}

/** A page's connection. `ask` gives the first reply of one of these types. */
export async function connect(address: string) {
  const socket = new WebSocket(address.replace("http", "ws"));
  await once(socket, "open");
  let lastId = 0;
  function ask(type: string, text: string, ...wanted: string[]) {
    const id = ++lastId;
    socket.send(JSON.stringify({ type, id, text }));
    return new Promise((resolve) =>
      socket.on("message", function listen(data) {
        const reply = JSON.parse(String(data));
        if (reply.id !== id || !wanted.includes(reply.type)) return;
        socket.off("message", listen);
        resolve(reply);
      }),
    );
  }
  return { socket, ask };
}
