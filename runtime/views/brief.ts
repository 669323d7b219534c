import type { Message } from "../../machines/protocol/message.ts";

/** Fields that are the same all through a run, or are the simulator's own means. */
const OMITTED = new Set([
  "world",
  "worldOf",
  "settings",
  "server",
  "shared",
  "script",
  "addresses",
  "components",
  "partOf",
]);
const MOST_DEPTH = 2;
const MOST_FIELDS = 32;
const MOST_ITEMS = 4;
const MOST_CHARACTERS = 120;

function briefValue(value: unknown, depth: number): unknown {
  if (typeof value === "function") return undefined;
  if (typeof value === "string") return value.slice(0, MOST_CHARACTERS);
  if (typeof value === "number" && !Number.isFinite(value)) return String(value);
  if (typeof value !== "object" || value === null) return value;
  const { length, size, name } = value as Record<string, unknown>;
  if (Array.isArray(value) && value.length <= MOST_ITEMS && depth < MOST_DEPTH)
    return value.map((item) => briefValue(item, depth + 1));
  if (Symbol.iterator in value) return `${length ?? size ?? "some"} items`;
  // A film, like anything else with a name, is known by it.
  if (typeof name === "string" && !("type" in value)) return briefValue(name, depth);
  if (depth >= MOST_DEPTH) return "…";
  const fields = brief(value, depth);
  return Object.keys(fields).length > 0 ? fields : undefined;
}

/** A context or an event, cut down to what fits on a screen. It calls no method, so looking changes nothing. */
export function brief(fields: object, depth = 0): Record<string, unknown> {
  const entries = Object.entries(fields)
    .filter(([key]) => !OMITTED.has(key))
    .slice(0, MOST_FIELDS)
    .map(([key, value]) => [key, briefValue(value, depth + 1)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** All of a message but its name and its stream. */
export const parametersOf = ({ type: _type, streamId: _streamId, ...parameters }: Message): Record<string, unknown> =>
  brief(parameters, -1);

/** The same as one line of text. */
export const showParameters = (message: Message): string =>
  Object.entries(parametersOf(message))
    .map(
      ([name, value]) =>
        `${name}=${JSON.stringify(value)
          .replace(/"(\w+)":/g, "$1=")
          .replaceAll(",", ", ")}`,
    )
    .join(", ");
