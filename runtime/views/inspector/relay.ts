import type { StatelyInspectionEvent } from "@statelyai/inspect";
import { Subject } from "rxjs";
import type { WebSocket } from "ws";
import { LocalServer, sendTo } from "../live/local-server.ts";
import { CONTROLS, type Control, type Frame, type Status } from "../live/protocol.ts";
import { htmlOf } from "../report/html.ts";
import { Backlog } from "./backlog.ts";
import { PAGE, STATELY, WATCH_PATH } from "./page.ts";

/** Serves the two views on loopback, sends each viewer its kind of news, and takes their controls. */
export class Relay {
  readonly controls = new Subject<Control>();
  readonly arrivals = new Subject<void>();
  private readonly backlog = new Backlog();
  private readonly viewers = { stately: new Set<WebSocket>(), own: new Set<WebSocket>() };
  private server: LocalServer | undefined;

  /** Gives the address of the page with Stately's inspector. */
  async listen(port: number): Promise<string> {
    this.server = new LocalServer({
      pages: {
        "/": { html: PAGE, policy: `frame-src ${new URL(STATELY).origin}; ` },
        [WATCH_PATH]: { html: await htmlOf("workbench", {}) },
      },
      needsToken: false,
      mostViewers: 8,
      mostReceivedBytes: 64,
      welcome: (viewer, path) => this.welcome(viewer, path === WATCH_PATH ? "own" : "stately"),
    });
    // A command that fails before its run begins must still be able to exit.
    this.server.http.unref();
    return this.server.listen(port);
  }

  get hasViewer(): boolean {
    return this.viewers.stately.size + this.viewers.own.size > 0;
  }

  get wantsFrames(): boolean {
    return this.viewers.own.size > 0;
  }

  send(event: StatelyInspectionEvent | Status | Frame): void {
    if (event.type !== "studiosim.status" && event.type !== "frame") this.backlog.note(event);
    const viewers = this.viewers[event.type === "frame" ? "own" : "stately"];
    const text = viewers.size > 0 ? JSON.stringify(event) : "";
    for (const viewer of viewers) sendTo(viewer, text);
  }

  async close(): Promise<void> {
    await this.server?.close();
  }

  private welcome(viewer: WebSocket, kind: keyof Relay["viewers"]): void {
    this.viewers[kind].add(viewer);
    viewer.on("close", () => this.viewers[kind].delete(viewer));
    viewer.on("message", (data) => {
      const control = CONTROLS.find((known) => known === String(data));
      if (control) this.controls.next(control);
    });
    if (kind === "stately") for (const event of this.backlog.events) viewer.send(JSON.stringify(event));
    this.arrivals.next();
  }
}
