import type { MixShare } from "../../capacity/mix.ts";
import { largestThatFits } from "../../core/search.ts";
import { sumOf } from "../../core/sum.ts";
import type { Film } from "../../media/film.ts";
import type { CacheSettings } from "../cache/parameters.ts";
import type { StorageNode } from "../layout.ts";
import { volumeOf } from "../layout.ts";

/** The share of reads that a cache answers, at each step of their way down. */
export interface Hits {
  /** A whole request, before it crosses any link. */
  readonly local: number;
  /** A whole request, at the node that stores the film. */
  readonly request: number;
  /** What an NFS server reads at once, or a whole request on the server's own storage. */
  readonly call: number;
  /** A contiguous run on the volume. */
  readonly run: number;
  /** An access to one drive. */
  readonly access: number;
}

/**
 * The share of each film's reads that a warm LRU cache answers, for streams at independent places. It is Che's
 * approximation: all data stays for the same time after its last use, and that time is the one that fills the cache.
 */
export function lruHits(sizeBits: number, mix: readonly MixShare[]): (film: Film) => number {
  const plays = mix.filter(({ mode, hasOwnFile }) => mode === "play" && !hasOwnFile);
  const readsPerSecond = new Map<Film, number>();
  for (const { film, share } of plays)
    readsPerSecond.set(film, (readsPerSecond.get(film) ?? 0) + ((share * film.meanBitRate) / film.bits || 0));
  const films = [...readsPerSecond.keys()];
  const usedOnceRate = sumOf(mix, (part) => (plays.includes(part) ? 0 : part.share * part.film.meanBitRate));
  const hitsAt = (stay: number, film: Film) => -Math.expm1(-(readsPerSecond.get(film) ?? 0) * stay);
  const heldAt = (stay: number) => usedOnceRate * stay + sumOf(films, (film) => film.bits * hitsAt(stay, film));
  const stay =
    sizeBits === 0 ? 0 : stayAt(largestThatFits((step) => heldAt(stayAt(step)) <= sizeBits, 1, 2 * STEPS_TO_A_SECOND));
  return (film) => hitsAt(stay, film);
}

const STEPS_TO_A_SECOND = 50_000;
const stayAt = (step: number) => 1.001 ** (step - STEPS_TO_A_SECOND);

const lruBitsOf = ({ size = 0, hitRatio }: CacheSettings) => (hitRatio === undefined ? size : 0);

/** `client` is the media server's cache where the films are on another node. LRU caches in a row hold the same data. */
export function hitsIn(
  client: CacheSettings | undefined,
  node: StorageNode,
  mix: readonly MixShare[],
): (film: Film) => Hits {
  const { vfs, volume, blocks } = node.caches;
  const nearBits = client ? lruBitsOf(client) : 0;
  const farBits = Math.max(lruBitsOf(vfs), lruBitsOf(volume), lruBitsOf(blocks) * volumeOf(node).raid.dataDisks);
  const [near, anywhere] = [lruHits(nearBits, mix), lruHits(Math.max(nearBits, farBits), mix)];
  return (film) => ({
    local: client?.hitRatio ?? near(film),
    request: near(film) < 1 ? (anywhere(film) - near(film)) / (1 - near(film)) : 0,
    call: vfs.hitRatio ?? 0,
    run: volume.hitRatio ?? 0,
    access: blocks.hitRatio ?? 0,
  });
}
