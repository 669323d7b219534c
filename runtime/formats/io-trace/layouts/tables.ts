import type { Nanos } from "../../../../machines/core/units.ts";
import { SECOND } from "../../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../../machines/protocol/io.ts";
import { readNumber } from "../../../support/number.ts";
import { refuse } from "../../../support/problem.ts";
import { LONGEST_RUN } from "../../../support/quantity.ts";
import { foldCase, quote } from "../../../support/wording.ts";
import { isNumber } from "../../table/cells.ts";
import type { TraceFormat, Units } from "./format.ts";
import type { Row } from "./row.ts";
import { BYTE, isDirection, MICROSECOND, TOO_LATE } from "./row.ts";
export type Role =
  "time" | "host" | "device" | "direction" | "flags" | "isWrite" | "offset" | "size" | "response" | "other";

/** A block trace with one request in each row, at its own time. */
export interface Table {
  readonly name: string;
  readonly id: string;
  readonly roles: readonly Role[];
  readonly units: Units & Required<Pick<Units, "time" | "offset" | "size">>;
  /** What its header says, which no option changes. */
  readonly stated?: Units;
  /** Its times are dates, and count from the first line's. */
  readonly hasDates?: boolean;
  /** Further columns of any meaning may follow. */
  readonly isOpenEnded?: boolean;
  /** What its own header calls a column, where another table has the same columns. */
  readonly mark?: RegExp;
  recognises(cells: readonly string[]): boolean;
}

const HEXADECIMAL = /^(?:0x)?[\da-f]+$/i;
/** What a spreadsheet keeps of a number. Of an 18-digit time, that is steps of 0.1 ms. */
const FEWEST_DIGITS = 15;
const LABELS: Partial<Record<Role, string>> = {
  direction: "R or W",
  isWrite: "1 to write or 0",
  other: "a further column",
};

const SECTORS = { offset: SECTOR_BITS, size: SECTOR_BITS };
const BYTES = { offset: BYTE, size: BYTE };
const FIVE_NUMBERS: readonly Role[] = ["time", "device", "offset", "size", "flags"];

export const disksimAscii: Table = {
  name: "DiskSim ascii",
  id: "disksim",
  roles: FIVE_NUMBERS,
  units: { time: 1e6, ...SECTORS },
  recognises: (cells) => cells.length === 5 && cells.slice(0, 4).every(isNumber) && HEXADECIMAL.test(cells[4] ?? ""),
};

/** Those that look like DiskSim's are read only if the user names them. */
export const TABLES: readonly Table[] = [
  {
    name: "MSR Cambridge",
    id: "msr",
    roles: ["time", "host", "device", "direction", "offset", "size", "response"],
    units: { time: 100, ...BYTES },
    hasDates: true,
    recognises: (cells) => cells.length === 7 && /^(?:read|write)$/i.test(cells[3] ?? ""),
  },
  {
    name: "SPC",
    id: "spc",
    roles: ["device", "offset", "size", "direction", "time"],
    units: { time: SECOND, offset: SECTOR_BITS, size: BYTE },
    isOpenEnded: true,
    mark: /\basu\b/,
    recognises: (cells) => cells.length >= 5 && isDirection(cells[3]) && /^\d/.test(cells[1] ?? ""),
  },
  {
    name: "Alibaba",
    id: "alibaba",
    roles: ["device", "direction", "offset", "size", "time"],
    units: { time: MICROSECOND, ...BYTES },
    hasDates: true,
    mark: /\bdevice id\b/,
    recognises: (cells) => cells.length === 5 && isDirection(cells[1]) && isNumber(cells[2] ?? ""),
  },
  disksimAscii,
  { name: "MQSim", id: "mqsim", roles: FIVE_NUMBERS, units: { time: 1, ...SECTORS }, recognises: () => false },
  {
    name: "Tencent",
    id: "tencent",
    roles: ["time", "offset", "size", "isWrite", "device"],
    units: { time: SECOND, ...SECTORS },
    hasDates: true,
    mark: /\bio ?type volume ?id\b/,
    recognises: () => false,
  },
];

/** A date's whole ticks and their fraction. Windows counts ticks from 1601, which takes more digits than a double has. */
function dateIn(row: Row, column: number): [bigint, number] {
  const cell = row.text(column);
  const [, first, rest = "", exponent] = /^(\d)(?:[.,](\d+))?e\+?(1[5-9])$/i.exec(cell) ?? [];
  if (first !== undefined) {
    if (1 + rest.length < FEWEST_DIGITS)
      refuse(
        row.place,
        `the time ${cell} has lost its last digits`,
        "use the trace as it was before a spreadsheet saved it",
      );
    return [BigInt(first + rest.padEnd(Number(exponent), "0").slice(0, Number(exponent))), 0];
  }
  const ticks = readNumber(cell, row.place, "the time");
  const [, whole, fraction = "0"] = /^(\d{1,20})(?:[.,](\d+))?$/.exec(cell) ?? [];
  return whole ? [BigInt(whole), Number(`0.${fraction}`)] : [BigInt(Math.floor(ticks)), ticks - Math.floor(ticks)];
}

function isWriteIn(row: Row, roles: readonly Role[]): boolean {
  if (roles.includes("direction")) return row.isWrite(roles.indexOf("direction"));
  if (roles.includes("isWrite")) return row.whole(roles.indexOf("isWrite"), "the operation") > 0;
  const flags = row.text(roles.indexOf("flags"));
  if (!HEXADECIMAL.test(flags))
    refuse(row.place, `the flags are ${quote(flags)}`, "write a hexadecimal number, such as 1 to read or 0 to write");
  return Number.parseInt(flags.slice(-1), 16) % 2 === 0;
}

export const formatOf = ({
  name,
  id,
  roles,
  units: usual,
  stated,
  hasDates,
  isOpenEnded,
  recognises,
}: Table): TraceFormat => ({
  name,
  id,
  level: "block",
  closedLoop: false,
  recognises,
  open(given) {
    const units = { ...usual, ...given, ...stated };
    const at = (role: Role) => roles.indexOf(role);
    const offsetName = units.offset === SECTOR_BITS ? "sector" : "offset";
    let columns: readonly string[] | undefined;
    let origin: [bigint, number] | undefined;

    function timeIn(row: Row): Nanos {
      if (!hasDates) return row.time(at("time"), "the time", units.time);
      const [whole, fraction] = dateIn(row, at("time"));
      origin ??= [whole, fraction];
      const time = Math.round((Number(whole - origin[0]) + fraction - origin[1]) * units.time);
      return Math.abs(time) > LONGEST_RUN
        ? refuse(row.place, "the time is more than 100 days from the first line's", TOO_LATE)
        : time;
    }

    return (row) => {
      // A decimal comma between commas would otherwise pass for a further column.
      columns ??= [...roles, ...(isOpenEnded ? row.cells.slice(roles.length).map(() => "other" as const) : [])].map(
        (role) => LABELS[role] ?? (role === "offset" ? offsetName : role),
      );
      row.expect(columns);
      const device =
        at("device") < 0 ? 0 : id === "columns" ? row.text(at("device")) : row.whole(at("device"), "the device");
      return {
        target: at("host") < 0 ? String(device) : `${foldCase(row.text(at("host")))}_${device}`,
        offset: row.whole(at("offset"), `the ${offsetName}`) * units.offset,
        length: row.whole(at("size"), "the size") * units.size,
        write: isWriteIn(row, roles),
        time: timeIn(row),
        measured:
          at("response") < 0 ? undefined : row.time(at("response"), "the response time", units.response ?? units.time),
      };
    };
  },
});
