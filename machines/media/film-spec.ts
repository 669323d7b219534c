/** Cell k holds the share of blocks whose rate lies between k and k + 1 cell widths. The cells sum to 1. */
export interface RateHistogram {
  readonly cellBitRate: number;
  readonly cells: readonly number[];
}

/** Either every block's size in bits, in order, or the histogram that a run draws them from. */
export type BlockSizes =
  | { readonly kind: "listed"; readonly bits: ArrayLike<number> }
  | { readonly kind: "drawn"; readonly blocks: number; readonly histogram: RateHistogram };

/** A film as a scenario describes it. Each block lasts `framesPerBlock ÷ frameRate` seconds. */
export interface FilmSpec {
  readonly name: string;
  readonly frameRate: number;
  readonly framesPerBlock: number;
  readonly sizes: BlockSizes;
  /** The name under which it came with others, from one folder or glob. */
  readonly collection?: string;
  /** An image sequence: each frame is a file. */
  readonly isSequence?: boolean;
}
