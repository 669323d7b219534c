import type { Recording } from "./recording.ts";
import { exactly, type Range, type Settings, whether } from "./terms.ts";

/** What the trace shows of the server's side of one connection. */
export class Stream {
  recording: Recording | undefined;
  /** Blocks that have reached the viewer's buffer. */
  arrivals = 0;
  /** Whether the server has given up on the present service for lost data. */
  lostData = whether(false);
  needsTape = false;
  private film;
  private loops = false;
  private onDiskSince = Infinity;
  private readonly tapeWaits: number[] = [];
  private leftFifo = 0;
  private leftFifoAt = 0;
  private askedFifoAt = Infinity;
  private fifoRoom = 0;
  private isLeaving = false;

  constructor(
    private readonly settings: Settings,
    private heardAt: number,
  ) {}

  get timedOut(): Range {
    const { end, wasStopped, network } = this.settings;
    const at = this.isLeaving ? Infinity : this.heardAt + network.timeout;
    return whether(at < end || (at === end && !wasStopped), at === end);
  }

  isLast(block: number): boolean {
    return !this.loops && block === this.film.blocks - 1;
  }

  /** A block that has been sent says how long it waited for tape. Any other can only have waited while tape was needed. */
  tapeWaitOfNextBlock(now: number): Range {
    if (this.arrivals < this.tapeWaits.length) return exactly(this.tapeWaits[this.arrivals]);
    if (this.arrivals < this.leftFifo) return [0, this.needsTape ? Infinity : 0];
    return [0, Math.max(0, Math.min(now, this.onDiskSince, this.askedFifoAt) - this.leftFifoAt)];
  }

  hear(at: number, message): void {
    if (message.type.startsWith("CLT_")) this.hearFromClient(at, message);
    this.recording?.hearOfDisk(message);
    switch (message.type) {
      case "NWKCLT_CMDPLA":
        this.loops = message.loops === true;
        break;
      case "CLTDIR_FILOPN":
        [this.film, this.onDiskSince, this.askedFifoAt, this.recording] = [message.film, Infinity, Infinity, undefined];
        break;
      case "DIRCLT_FILOPN":
      case "DIRCLT_STAGED":
        if (message.type === "DIRCLT_FILOPN") this.needsTape = message.bitsOnDisk < this.film.bits;
        if (message.bitsOnDisk >= this.film.bits) this.onDiskSince = Math.min(this.onDiskSince, at);
        break;
      case "CLTMEM_POPDAT":
        this.askedFifoAt = at;
        break;
      case "MEMCLT_DATPLA":
        [this.leftFifo, this.leftFifoAt, this.askedFifoAt] = [this.leftFifo + 1, at, Infinity];
        break;
      case "CLTNWK_DATPLA":
        this.tapeWaits.push(message.staging);
        break;
      case "DIRCLT_IOFAIL":
      case "CLTNWK_ABORT":
        this.lostData = whether(message.type === "CLTNWK_ABORT" || this.lostData[0] > 0, true);
        break;
      case "CLTMEM_ALLFIF":
        this.fifoRoom = message.fifoBits;
        break;
      case "CLTMEM_INSDAT":
        this.recording.offerToFifo(at, message.bits, message.bits <= this.fifoRoom);
        if (message.bits <= this.fifoRoom) this.fifoRoom -= message.bits;
        break;
      case "DEVMEM_RELDAT":
        this.fifoRoom += message.length;
        break;
    }
  }

  private hearFromClient(at: number, { type, bits }): void {
    if (at >= this.heardAt + this.settings.network.timeout && !this.isLeaving) return;
    if (type !== "CLT_CONREQ") this.heardAt = at;
    if (type === "CLT_DSCREQ") this.isLeaving = true;
    if (type === "CLT_DATREC") this.recording.arrive(bits);
  }
}
