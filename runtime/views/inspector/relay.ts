import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import type { AddressInfo } from "node:net";
import type { StatelyInspectionEvent } from "@statelyai/inspect";
import { Subject } from "rxjs";
import { type WebSocket, WebSocketServer } from "ws";
import { refuse } from "../../support/problem.ts";
import { Backlog } from "./backlog.ts";
import { PAGE, STATELY } from "./page.ts";
import { CONTROLS, type Control, type Status } from "./protocol.ts";

const LOOPBACK = "127.0.0.1";
const MOST_VIEWERS = 8;
const MOST_RECEIVED_BYTES = 64;
const MOST_UNSENT_BYTES = 64 << 20;
const GOODBYE_MILLISECONDS = 2000;

const HEADERS = {
  "content-type": "text/html; charset=utf-8",
  "content-security-policy": `frame-src ${new URL(STATELY).origin}; frame-ancestors 'none'`,
};

/** Any page in the user's browser can reach loopback: directly, or by a name of its own that resolves to it. */
function isOurs({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  return hosts.includes(host ?? "") && (origin === undefined || origin === `http://${host}`);
}

/** Serves the page on loopback, sends inspection events to its viewers, and takes their controls. */
export class Relay {
  readonly controls = new Subject<Control>();
  readonly arrivals = new Subject<void>();
  private readonly backlog = new Backlog();
  private readonly server = createServer((request, response) => {
    if (!isOurs(request)) response.writeHead(403).end();
    else if (request.url === "/") response.writeHead(200, HEADERS).end(PAGE);
    else response.writeHead(404).end();
  });
  private readonly sockets: WebSocketServer = new WebSocketServer({
    noServer: true,
    maxPayload: MOST_RECEIVED_BYTES,
    verifyClient: ({ req }, decide) => decide(isOurs(req) && this.sockets.clients.size < MOST_VIEWERS, 403),
  });

  /** Gives the page's address. Port 0 is any free one. */
  async listen(port: number): Promise<string> {
    const { server, sockets } = this;
    server.on("upgrade", (request, socket, head) =>
      sockets.handleUpgrade(request, socket, head, (viewer) => this.welcome(viewer)),
    );
    // A command that fails before its run begins must still be able to exit.
    await once(server.listen(port, LOOPBACK).unref(), "listening").catch(({ code }: NodeJS.ErrnoException) =>
      refuse({ file: "--port" }, `port ${port} cannot be used (${code})`, "choose another, or leave it out"),
    );
    return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  }

  get hasViewer(): boolean {
    return this.sockets.clients.size > 0;
  }

  send(event: StatelyInspectionEvent | Status): void {
    if (event.type !== "studiosim.status") this.backlog.note(event);
    if (!this.hasViewer) return;
    const text = JSON.stringify(event);
    for (const viewer of this.sockets.clients) {
      if (viewer.bufferedAmount > MOST_UNSENT_BYTES) viewer.terminate();
      else viewer.send(text);
    }
  }

  /** Viewers get a moment to take what is still unsent. */
  async close(): Promise<void> {
    const viewers = [...this.sockets.clients];
    const patience = setTimeout(() => {
      for (const viewer of viewers) viewer.terminate();
    }, GOODBYE_MILLISECONDS);
    this.server.close().closeAllConnections();
    for (const viewer of viewers) viewer.close();
    await new Promise((closed) => this.sockets.close(closed));
    clearTimeout(patience);
  }

  private welcome(viewer: WebSocket): void {
    viewer.on("error", () => viewer.terminate());
    viewer.on("message", (data) => {
      const control = CONTROLS.find((known) => known === String(data));
      if (control) this.controls.next(control);
    });
    for (const event of this.backlog.events) viewer.send(JSON.stringify(event));
    this.arrivals.next();
  }
}
