/** Which components' series are recorded. It is plain data, so that it can go to a worker. */
export interface VectorChoice {
  /** The user asked for some, which is when a study records any. */
  readonly requested: boolean;
  readonly patterns: readonly string[];
}

const USUAL = ["Server.admission", "Server.disk", "Server.tape", "Client[?].*"];

export function vectorChoice(text: string | undefined): VectorChoice {
  if (text === undefined) return { requested: false, patterns: USUAL };
  const patterns = text.split(/[\s,]+/).filter((pattern) => pattern !== "" && !/^none$/i.test(pattern));
  return {
    requested: patterns.length > 0,
    patterns: patterns.map((pattern) => (/^all$/i.test(pattern) ? "*" : pattern)),
  };
}

/** A pattern names a component with all that lies under it. `*` stands for any text, and `?` for one character. */
export function isChosen({ patterns }: VectorChoice, module: string): boolean {
  const asRegExp = (pattern: string) =>
    pattern
      .replace(/[^\w*?]/g, "\\$&")
      .replace(/\*+/g, ".*")
      .replaceAll("?", ".");
  return patterns.some((pattern) => new RegExp(`^${asRegExp(pattern)}($|[./[])`, "i").test(module));
}
