/** What admission knows of the storage. */
export interface DiskBudget {
  /** The bits that one disk round can read in this many requests: the paper's D_max. */
  bitsPerRound(requests: number): number;
  /** The rate of long reads, in bits a second. */
  readonly bitRate: number;
  /** How many bits read one written bit counts for. */
  readonly writeFactor: number;
}
