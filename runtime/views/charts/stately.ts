import type { AnyStateMachine } from "xstate";
import { definitionOf } from "./definition.ts";

const WIDTH = 100;

/** The editor opens the first machine in the source, so no stub may be one. */
const STUBS = { actions: "() => {}", guards: "() => true", delays: "1000", actors: "fromCallback(() => {})" } as const;

const keyOf = (name: string) => (/^[A-Za-z_]\w*$/.test(name) ? name : JSON.stringify(name));

function enclose(open: string, items: string[], close: string): string {
  const gap = open === "{" && items.length > 0 ? " " : "";
  const line = open + gap + items.join(", ") + gap + close;
  if (line.length < WIDTH && !line.includes("\n")) return line;
  return [open, ...items.map((item) => `${item.replace(/^/gm, "  ")},`), close].join("\n");
}

function literal(value: unknown): string {
  if (Array.isArray(value)) return enclose("[", value.map(literal), "]");
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  const items = fields.map(([name, field]) => `${keyOf(name)}: ${literal(field)}`);
  return enclose("{", items, "}");
}

/** Source for Stately's editor: the whole chart, with a stub for everything that it names. */
export function statelySourceOf(machine: AnyStateMachine): string {
  const { config, names } = definitionOf(machine);
  const stubs = (Object.keys(STUBS) as (keyof typeof STUBS)[]).flatMap((kind) => {
    const items = [...names[kind]].map((name) => `${keyOf(name)}: ${STUBS[kind]}`);
    return items.length > 0 ? `${kind}: ${enclose("{", items, "}")}` : [];
  });
  return [
    "// Written by studiosim, for Stately's editor. Actions, guards, delays and actors are stubs.",
    `import { ${names.actors.size > 0 ? "fromCallback, " : ""}setup } from "xstate";`,
    "",
    `export const machine = setup(${enclose("{", stubs, "}")}).createMachine(${literal(config)});`,
    "",
  ].join("\n");
}
