import type { ToLayer } from "../protocol/io.ts";
import type { Address } from "../protocol/message.ts";

/** A module's own file on its host's storage. */
export interface ModuleFile {
  readonly layer: Address<ToLayer>;
  readonly path: string;
  readonly bits: number;
}

export interface HostMemory {
  /** Gives how much of that does not fit, and so has to be paged out first. */
  hold(job: object, bits: number): number;
  release(job: object, bits: number): void;
}

export function memoryOfSize(limit = Infinity): HostMemory {
  let held = 0;
  return {
    hold(_, bits) {
      held += bits;
      return Math.max(0, Math.min(bits, held - limit));
    },
    release(_, bits) {
      held -= bits;
    },
  };
}
