import { accessOf } from "../support.ts";

export const request = (offset: number, length: number, fields = {}) => ({
  type: "IO_REQUST",
  io: { ...accessOf({ offset, length, ...fields }), replyTo: "above" },
});

export const answer = ({ io }, failed = false) => ({ type: "IO_FINISH", io, failed });

/** Requests as "w drive 0+10", and answers as "done" or "failed". */
export const told = (sent) =>
  sent.map(({ type, to, io, failed }) => {
    if (type === "IO_FINISH") return failed ? "failed" : "done";
    return type === "IO_REQUST" ? `${io.write ? "w" : "r"} ${to} ${io.offset}+${io.length}` : `${type} ${to}`;
  });
