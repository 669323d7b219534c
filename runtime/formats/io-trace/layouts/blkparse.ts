import { remembered } from "../../../../machines/core/containers/remembered.ts";
import type { Nanos } from "../../../../machines/core/units.ts";
import { SECOND } from "../../../../machines/core/units.ts";
import { SECTOR_BITS } from "../../../../machines/protocol/io.ts";
import { refuse } from "../../../support/problem.ts";
import type { TraceFormat } from "./format.ts";

const DEVICE = /^\d+,\d+$/;
const ACTION = 5;

const isEvent = (cells: readonly string[]): boolean =>
  cells.length > ACTION && DEVICE.test(cells[0] ?? "") && /^[A-Z]{1,2}$/i.test(cells[ACTION] ?? "");

/** blkparse's usual lines: device, CPU, sequence, seconds, process, action, kind, sector + count. Its summary is passed over. */
export const blkparse: TraceFormat = {
  name: "blkparse",
  id: "blkparse",
  level: "block",
  closedLoop: false,
  recognises: isEvent,
  open({ time: unit = SECOND, offset: offsetUnit = SECTOR_BITS, size: sizeUnit = SECTOR_BITS }, head) {
    // A RAID or LVM device only queues requests, and issues none itself.
    const issue = head.some((cells) => cells[ACTION]?.toUpperCase() === "D") ? "D" : "Q";
    const pending = new Map<string, { index: number; time: Nanos; isRequeued?: boolean }[]>();
    let issued = 0;
    return (row) => {
      if (!DEVICE.test(row.text(0))) return undefined;
      if (!isEvent(row.cells)) refuse(row.place, "this event has no action", "write the file again with blkparse");
      const [action, kind] = [row.text(ACTION).toUpperCase(), row.text(6).toUpperCase()];
      if (![issue, "C", "R"].includes(action)) return undefined;
      if (!/[RW]/.test(kind) || row.text(8) !== "+")
        return action === issue ? { passedOver: kind.includes("D") ? "discard" : "flush or control" } : undefined;
      const [time, sector, count] = [
        row.time(3, "the time", unit),
        row.whole(7, "the sector"),
        row.whole(9, "the count"),
      ];
      const key = `${row.text(0)} ${sector}`;
      const [first] = pending.get(key) ?? [];
      if (first && (action === "R" || (action === issue && first.isRequeued))) {
        first.isRequeued = action === "R";
        return undefined;
      }
      if (action !== issue) {
        if (pending.get(key)?.length === 1) pending.delete(key);
        else pending.get(key)?.shift();
        return first && { completes: first.index, measured: time - first.time };
      }
      if (count > 0) remembered(pending, key, () => []).push({ index: issued++, time });
      const target = row.text(0).replace(",", "_");
      return {
        target,
        write: kind.includes("W"),
        offset: sector * offsetUnit,
        length: count * sizeUnit,
        time,
        measured: Number.NaN,
      };
    };
  },
};
