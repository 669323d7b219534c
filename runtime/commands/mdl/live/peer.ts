import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const RETRY_MS = 100;
const MOST_WAITING_BYTES = 16 * 2 ** 20;
/** How long a module that has ended waits for a peer that has yet to start, and for one that has gone away. */
const [PATIENCE_MS, SHORT_PATIENCE_MS] = [10_000, 500];

/** The way to another module. Messages wait while it is not there, up to a bound. */
export class Peer {
  private readonly host: string;
  private readonly port: number;
  private socket: Socket | undefined;
  private isConnected = false;
  private wasConnected = false;
  private isClosed = false;
  private waiting: string[] = [];
  private waitingBytes = 0;

  constructor(host: string, port: number) {
    this.host = host;
    this.port = port;
  }

  /** A peer that is there but takes nothing in is "flooded"; for one that is away too long a message is "dropped". */
  send(line: string): "sent" | "dropped" | "flooded" {
    if (this.isConnected && this.socket) {
      this.socket.write(line);
      return this.socket.writableLength > MOST_WAITING_BYTES ? "flooded" : "sent";
    }
    if (this.waitingBytes + line.length > MOST_WAITING_BYTES) return "dropped";
    this.waiting.push(line);
    this.waitingBytes += line.length;
    if (!this.socket) this.open();
    return "sent";
  }

  /** Gives the number of messages that never left. */
  async close(isHurried: () => boolean): Promise<number> {
    const start = performance.now();
    const isPatient = () =>
      performance.now() - start < (this.wasConnected || isHurried() ? SHORT_PATIENCE_MS : PATIENCE_MS);
    while ((this.waiting.length > 0 || (this.isConnected && this.socket?.writableLength)) && isPatient())
      await sleep(10);
    this.isClosed = true;
    this.socket?.destroy();
    return this.waiting.length;
  }

  private open(): void {
    const socket = connect({ host: this.host, port: this.port, noDelay: true }).resume();
    this.socket = socket;
    socket.on("connect", () => {
      this.isConnected = this.wasConnected = true;
      socket.write(this.waiting.join(""));
      [this.waiting, this.waitingBytes] = [[], 0];
    });
    socket.on("error", () => socket.destroy());
    socket.on("end", () => socket.destroy());
    socket.on("close", async () => {
      this.isConnected = false;
      await sleep(RETRY_MS);
      this.socket = undefined;
      if (this.waiting.length > 0 && !this.isClosed) this.open();
    });
  }
}
