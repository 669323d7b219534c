import type { Run } from "../split-join.ts";

/** Which lines of which files a cache holds. The least recently used make way. */
export class Lines {
  private readonly lineBits: number;
  private readonly most: number;
  /** In order of use, oldest first. */
  private readonly held = new Set<string>();

  constructor(sizeBits: number, lineBits: number) {
    this.lineBits = lineBits;
    this.most = Math.floor(sizeBits / lineBits);
  }

  /** The lines that a run touches, each with the run that it covers. */
  *of(file: string, { offset, length }: Run): Generator<Run & { readonly key: string }> {
    const { lineBits } = this;
    for (let line = Math.floor(offset / lineBits); line * lineBits < offset + length; line++) {
      yield { key: `${line} ${file}`, offset: line * lineBits, length: lineBits };
    }
  }

  /** Whether the line is held, which counts as a use of it. */
  use(key: string): boolean {
    if (!this.held.delete(key)) return false;
    this.held.add(key);
    return true;
  }

  add(key: string): void {
    this.held.delete(key);
    this.held.add(key);
    this.oldest ??= this.held.values();
    while (this.held.size > this.most) this.held.delete(this.oldest.next().value as string);
  }

  forget(file: string): void {
    for (const key of this.held) if (key.slice(key.indexOf(" ") + 1) === file) this.held.delete(key);
  }

  /** One iterator for good: a new one would have to step over every deleted entry again. */
  private oldest: Iterator<string> | undefined;

  toJSON(): string {
    return `${this.held.size} of ${this.most} lines`;
  }
}
