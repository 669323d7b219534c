import type { AnyStateMachine } from "xstate";
import { nameOf } from "./chart.ts";

type Fields = Record<string, unknown>;

/** A machine's configuration as plain data, and the names that it leaves to be implemented. */
export interface Definition {
  readonly config: Fields;
  readonly names: Record<"actions" | "guards" | "delays" | "actors", Set<string>>;
}

const mapValues = (fields: unknown, change: (value: unknown, key: string) => unknown): Fields =>
  Object.fromEntries(Object.entries(fields as Fields).map(([key, value]) => [key, change(value, key)]));

const each = (change: (value: unknown) => unknown) => (value: unknown) =>
  Array.isArray(value) ? value.map(change) : change(value);

export function definitionOf(machine: AnyStateMachine): Definition {
  const names: Definition["names"] = {
    actions: new Set(),
    guards: new Set(),
    delays: new Set(),
    actors: new Set(Object.keys(machine.implementations.actors)),
  };
  const named = (kind: keyof typeof names) => (step: unknown) => {
    const type = nameOf(step);
    const { params } = step as Fields;
    names[kind].add(type);
    return params === undefined || typeof params === "function" ? type : { type, params };
  };
  const actions = each(named("actions"));
  const part = each((value) => {
    if (typeof value !== "object" || value === null) return value;
    const { context, types, schemas, input, output, ...drawn } = value as Fields;
    return mapValues(drawn, (field, key) => (field === undefined ? undefined : convert(field, key)));
  });

  function convert(field: unknown, key: string): unknown {
    if (["entry", "exit", "actions"].includes(key)) return actions(field);
    if (["always", "invoke", "onDone", "onError"].includes(key)) return part(field);
    if (key === "guard") return named("guards")(field);
    if (key === "src") return named("actors")(field);
    if (key === "after")
      for (const delay of Object.keys(field as Fields)) if (Number.isNaN(Number(delay))) names.delays.add(delay);
    return ["states", "on", "after"].includes(key) ? mapValues(field, part) : field;
  }

  return { config: part(machine.config) as Fields, names };
}
