import type { ToLayer } from "../../protocol/io.ts";
import type { Address } from "../../protocol/message.ts";
import type { InWorld } from "../../protocol/world.ts";
import { mappingLayer } from "../layer.ts";
import { partOf } from "../split-join.ts";
import type { FileTable } from "./file-table.ts";

interface Input extends InWorld {
  readonly self: string;
  readonly table: FileTable;
  readonly volume: Address<ToLayer>;
  /** Where files are opened, if that takes time. */
  readonly opener?: Address<ToLayer>;
}

/** Turns a request for part of a file into requests for the blocks where that part lies. */
export const fileSystem = mappingLayer<Input>({
  id: "fileSystem",
  partsOf({ table, volume, opener }, io) {
    if (io.opens) return opener ? [partOf(io, opener, io.file, io)] : [];
    const extents = table.extentsOf(io.file);
    return (
      extents &&
      table
        .requestsFor(extents, io)
        .map(({ offset, length }) => ({ to: volume, file: "", offset, length, write: io.write }))
    );
  },
  changeFile: ({ table }, { file, length }) => table.setLength(file, length),
});
