import type { Nanos } from "../core/units.ts";

export const BEGIN = "$Begin";
export const END = "$End";
export const ALL = "$All";

/** Host names are kept in lower case. An absent destination is the module itself, or its own host. */
export interface Destination {
  readonly module?: string;
  readonly host?: string;
}

export type Action =
  | { readonly kind: "delay"; readonly cpu: Nanos; readonly wait: Nanos; readonly shape: "none" | "exp" | "gamma" }
  | ({ readonly kind: "forward" } & Destination)
  | ({
      readonly kind: "create";
      readonly message: string;
      readonly newSession: boolean;
      readonly copyHistory: boolean;
      readonly hop?: number;
    } & Destination)
  | { readonly kind: "read" | "write" | "hold"; readonly bits: number }
  | { readonly kind: "record" };

/** An absent filter matches anything; `SELF` stands for the module's own name or host. */
export interface Rule {
  readonly message?: string;
  readonly fromModule?: string;
  readonly fromHost?: string;
  readonly actions: readonly Action[];
}

export const SELF = "$Self";

export interface ModuleAddress {
  readonly module: string;
  readonly host: string;
  readonly port: number;
}

export interface ModuleSpec extends ModuleAddress {
  readonly threads: number;
  readonly rules: readonly Rule[];
}

export const addressOf = ({ module, host }: Pick<ModuleAddress, "module" | "host">): string =>
  `Module[${module}@${host}]`;

export const does = ({ rules }: Pick<ModuleSpec, "rules">, ...kinds: Action["kind"][]): boolean =>
  rules.some(({ actions }) => actions.some(({ kind }) => kinds.includes(kind)));

export const records = (spec: ModuleSpec): boolean => does(spec, "record");

/** A module's name, with its host where that name is on several. */
export const labelOf = ({ module, host }: ModuleSpec, all: readonly Pick<ModuleSpec, "module">[]): string =>
  all.filter((other) => other.module === module).length > 1 ? `${module}@${host}` : module;
