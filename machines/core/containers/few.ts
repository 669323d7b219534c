/** A map for a handful of literal keys, which it finds sooner by comparing than a Map does by hashing. */
export class Few<Value> {
  private readonly keys: string[] = [];
  private readonly values: Value[] = [];

  get(key: string): Value | undefined {
    const { keys, values } = this;
    for (let at = 0; at < keys.length; at++) if (keys[at] === key) return values[at];
    return undefined;
  }

  /** The keys of steady work come after those of setting up, so the newest go first. */
  set(key: string, value: Value): void {
    this.keys.unshift(key);
    this.values.unshift(value);
  }
}
