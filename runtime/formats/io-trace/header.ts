import type { Nanos } from "../../../machines/core/units.ts";
import { SECOND } from "../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../machines/protocol/io.ts";
import type { Place } from "../../support/problem.ts";
import { refuse } from "../../support/problem.ts";
import { quote } from "../../support/wording.ts";
import { ticksPerSecondIn, wordsOf } from "../table/names.ts";
import type { Units } from "./layouts/format.ts";
import { BYTE } from "./layouts/row.ts";
import type { Role, Table } from "./layouts/tables.ts";
import { TABLES } from "./layouts/tables.ts";
import { SIZE_UNITS } from "./options.ts";

/** The first that fits a column's name is its role. */
const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["response", /respons|^lat\b|latency|service|duration|elapsed/],
  ["isWrite", /^(?:is )?write$/],
  ["flags", /flags/],
  ["direction", /type|^op|^r ?w|direction|action|read.*write|command|^cmd/],
  ["time", /time|arrival|^(?:ts?|[mnuµ]?s|seconds)\b/],
  ["host", /host|server/],
  ["device", /^dev|disk|^asu|^unit|volume|^lun|drive/],
  ["size", /size|length|^len\b|count|^(?:bytes|sectors|blocks)$|^nr? /],
  ["offset", /offset|lba|lbn|sector|address|block|blkno|position|start/],
];

function bitsIn(name = ""): number | undefined {
  const [, count = "1", prefix] = /\b(\d+)? ?([kmg])(?:i?b\b| blocks)/.exec(name) ?? [];
  if (prefix) return Number(count) * SIZE_UNITS.KiB * 1024 ** "kmg".indexOf(prefix);
  const bytes = /\b(?:([1-9]\d*) ?)?(?:bytes?|b)\b/.exec(name);
  if (bytes) return Number(bytes[1] ?? 1) * SIZE_UNITS.bytes;
  return /sector|lba|lbn/.test(name) ? SIZE_UNITS.sectors : undefined;
}

function nanosIn(name = ""): Nanos | undefined {
  const ticks = ticksPerSecondIn(name);
  return ticks && SECOND / ticks;
}

const defined = (units: Units): Units =>
  Object.fromEntries(Object.entries(units).filter(([, unit]) => unit !== undefined));

/** The table that the user has named, and the one that the rows look like. */
export type Suspects = Partial<Record<"chosen" | "voted", Table>>;

/**
 * The table that a header describes, if it names a request's time, direction, offset and size. What it leaves open is
 * taken from a known table, if more than its columns speak for that one, or else must be `given`.
 */
export function tableHeadedBy(
  cells: readonly string[],
  place: Place,
  given: Units,
  { chosen, voted }: Suspects,
): Table | undefined {
  const names = cells.map(wordsOf);
  const roles = names
    .map((name) => ROLES.find(([, pattern]) => pattern.test(name))?.[0] ?? "other")
    .map((role, at, all) => (all.indexOf(role) === at ? role : names[at] === "t" ? "direction" : "other"));
  const has = (...any: Role[]) => any.some((role) => roles.includes(role));
  if (!(has("time") && has("offset") && has("size") && has("direction", "flags", "isWrite"))) return undefined;

  const nameOf = (role: Role) => names[roles.indexOf(role)];
  const stated = defined({
    time: nanosIn(nameOf("time")),
    response: nanosIn(nameOf("response")),
    offset: bitsIn(nameOf("offset")),
    size: bitsIn(nameOf("size")),
  });
  for (const role of ["time", "response", "offset", "size"] as const) {
    const cell = cells[roles.indexOf(role)] ?? "";
    if (/[[(].+[\])]/.test(cell) && !stated[role] && !given[role])
      refuse(
        place,
        `the unit of the column ${quote(cell)} is not known`,
        "convert it to ns, us, ms or s, or to bytes, sectors, KiB or MiB",
      );
  }
  // A column of 0 and 1 may have any name for a direction, and means what its table says.
  const kindOf = (role: Role) => (role === "flags" || role === "isWrite" ? "direction" : role);
  const kindsOf = (some: readonly Role[]) => some.filter((role) => role !== "other").map(kindOf);
  const alike = (chosen ? [chosen] : TABLES).filter(
    (table) => `${kindsOf(table.roles).sort()}` === `${kindsOf(roles).sort()}`,
  );
  const agrees = ({ units }: Table) =>
    !has("isWrite") && (["offset", "size"] as const).every((role) => (stated[role] ?? units[role]) === units[role]);
  const known =
    alike.find(({ mark }) => alike.length === 1 || mark?.test(names.join(" "))) ??
    alike.find(
      (table) =>
        agrees(table) &&
        ((table === voted && `${kindsOf(table.roles)}` === `${kindsOf(roles)}`) ||
          (table.roles.includes("flags") && has("flags"))),
    );
  if (known) {
    const own = roles.map((role) =>
      role === "isWrite" ? role : (known.roles.find((one) => kindOf(one) === kindOf(role)) ?? role),
    );
    return { ...known, roles: own, stated };
  }

  const {
    time,
    size = stated.offset === BYTE ? BYTE : undefined,
    offset = size === BYTE || size === SECTOR_BITS ? size : undefined,
  } = { ...given, ...stated };
  const flags = [...(time ? [] : ["--time-unit us"]), ...(offset && size ? [] : ["--size-unit bytes"])];
  if (!time || !offset || !size)
    refuse(place, "the header does not give every unit", `give them, as with ${flags.join(" ")}`);
  return {
    name: "named columns",
    id: "columns",
    roles: roles.map((role) => (role === "response" && !stated.response ? "other" : role)),
    units: { time, offset, size },
    stated,
    hasDates: true,
    recognises: () => false,
  };
}
