import { randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { refuse } from "../../support/problem.ts";

const LOOPBACK = "127.0.0.1";
const MOST_UNSENT_BYTES = 64 << 20;
const GOODBYE_MILLISECONDS = 2000;

export interface Site {
  /** By path. */
  readonly pages: Readonly<Record<string, { readonly html: string; readonly policy?: string }>>;
  readonly needsToken: boolean;
  readonly mostViewers: number;
  readonly mostReceivedBytes: number;
  welcome(viewer: WebSocket, path: string): void;
}

/** A viewer that cannot keep up is dropped. */
export function sendTo(viewer: WebSocket, text: string): void {
  if (viewer.bufferedAmount > MOST_UNSENT_BYTES) viewer.terminate();
  else viewer.send(text);
}

const headersFor = (policy = ""): OutgoingHttpHeaders => ({
  "content-type": "text/html; charset=utf-8",
  "content-security-policy": `${policy}frame-ancestors 'none'`,
  "referrer-policy": "no-referrer",
  "cache-control": "no-store",
});

/** Serves a few fixed pages and their sockets on loopback. */
export class LocalServer {
  private readonly site: Site;
  private readonly token = randomBytes(24).toString("base64url");
  private readonly sockets: WebSocketServer;
  readonly http = createServer((request, response) => {
    const path = this.pathOf(request);
    const page = path && Object.hasOwn(this.site.pages, path) ? this.site.pages[path] : undefined;
    if (path === undefined)
      response.writeHead(403, { "content-type": "text/plain" }).end("Open the address that studiosim printed.\n");
    else if (page && request.method === "GET") response.writeHead(200, headersFor(page.policy)).end(page.html);
    else response.writeHead(404).end();
  });

  constructor(site: Site) {
    this.site = site;
    this.sockets = new WebSocketServer({
      noServer: true,
      maxPayload: site.mostReceivedBytes,
      verifyClient: ({ req }, decide) =>
        decide(this.pathOf(req) !== undefined && this.sockets.clients.size < site.mostViewers, 403),
    });
    this.http.on("upgrade", (request, socket, head) =>
      this.sockets.handleUpgrade(request, socket, head, (viewer) => {
        viewer.on("error", () => viewer.terminate());
        site.welcome(viewer, this.pathOf(request) ?? "");
      }),
    );
  }

  /** Gives the first page's address. Port 0 is any free one. */
  async listen(port: number): Promise<string> {
    await once(this.http.listen(port, LOOPBACK), "listening").catch(({ code }: NodeJS.ErrnoException) =>
      refuse({ file: "--port" }, `port ${port} cannot be used (${code})`, "choose another, or leave it out"),
    );
    return `http://${LOOPBACK}:${(this.http.address() as AddressInfo).port}/${this.site.needsToken ? `?token=${this.token}` : ""}`;
  }

  /** Viewers get a moment to take what is still unsent. */
  async close(): Promise<void> {
    const viewers = [...this.sockets.clients];
    const patience = setTimeout(() => {
      for (const viewer of viewers) viewer.terminate();
    }, GOODBYE_MILLISECONDS);
    this.http.close().closeAllConnections();
    for (const viewer of viewers) viewer.close();
    await new Promise((closed) => this.sockets.close(closed));
    clearTimeout(patience);
  }

  /** Undefined if the request is not ours. Any page in the user's browser can reach loopback: directly, or by a name of its own that resolves to it. */
  private pathOf({ headers: { host, origin }, socket, url = "" }: IncomingMessage): string | undefined {
    const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
    if (!hosts.includes(host ?? "") || (origin !== undefined && origin !== `http://${host}`)) return undefined;
    const [path, query] = url.split("?", 2);
    const [given, token] = [Buffer.from(new URLSearchParams(query).get("token") ?? ""), Buffer.from(this.token)];
    return !this.site.needsToken || (given.length === token.length && timingSafeEqual(given, token)) ? path : undefined;
  }
}
