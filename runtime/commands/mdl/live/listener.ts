import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import type { Letter } from "../../../../machines/protocol/modules.ts";
import { decode, MOST_LINE_BYTES } from "./wire.ts";

const MOST_CONNECTIONS = 256;

export interface Inbox {
  receive(letter: Letter): void;
  /** A peer sent something that is not a message, and has been cut off. */
  reject(): void;
}

/** Takes messages on a TCP port. Gives the way to stop. */
export async function listen(address: string, port: number, inbox: Inbox): Promise<() => void> {
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    let partial = "";
    const cutOff = () => {
      socket.destroy();
      inbox.reject();
    };
    sockets.add(socket.setEncoding("utf8"));
    socket.on("close", () => sockets.delete(socket));
    socket.on("error", () => socket.destroy());
    socket.on("data", (chunk: string) => {
      const lines = chunk.split("\n");
      lines[0] = partial + lines[0];
      partial = lines.pop() as string;
      for (const line of lines) {
        const letter = decode(line);
        if (!letter) return cutOff();
        inbox.receive(letter);
      }
      if (partial.length > MOST_LINE_BYTES) cutOff();
    });
  });
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen(port, address), "listening");
  return () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
}
