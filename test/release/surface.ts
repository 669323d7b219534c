/** Describes what a version offers, in the form that a release's `surface.json` keeps. */

/** Runs one command line, and gives what it printed on stdout. */
export type Cli = (...args: string[]) => Promise<string>;

/** The type of every value in a document, by its path. All items of a list share one path. */
export function fieldsOf(value: unknown, path = "", fields: Record<string, string> = {}): Record<string, string> {
  if (Array.isArray(value)) for (const item of value) fieldsOf(item, `${path}[]`, fields);
  else if (value === null) fields[path] ??= "null";
  else if (typeof value !== "object") fields[path] = typeof value;
  else for (const [key, field] of Object.entries(value)) fieldsOf(field, path ? `${path}.${key}` : key, fields);
  return fields;
}

/** Each command's flags, with `=` after one that takes a value. */
export async function flagsOf(cli: Cli): Promise<Record<string, string[]>> {
  const names = [...(await cli("--help")).matchAll(/^ {2}([a-z]+) [[<]/gm)].map(([, name]) => name);
  const flags: Record<string, string[]> = {};
  for (const name of names.filter((name) => name !== "help" && name !== "studiosim")) {
    const help = await cli(name, "--help");
    flags[name] = [...help.matchAll(/^ {2}(--[\w-]+)( <)?/gm)].map(([, flag, value]) => flag + (value ? "=" : ""));
  }
  return flags;
}
