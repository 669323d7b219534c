import type { ToLayer } from "../../protocol/io.ts";
import type { Address } from "../../protocol/message.ts";
import type { InWorld } from "../../protocol/world.ts";
import { mappingLayer } from "../layer.ts";
import { partOf } from "../split-join.ts";

export interface MountPoint {
  readonly path: string;
  /** What `path` is called on the file system that is mounted there. */
  readonly exported: string;
}

export const isUnder = (file: string, folder: string): boolean =>
  file.startsWith(folder) && (file.length === folder.length || file[folder.length] === "/");

/** The deepest mount that holds the file, and the file's name there. The root folder is the empty path. */
export function lookUp<Mount extends MountPoint>(mounts: readonly Mount[], file: string) {
  let mount: Mount | undefined;
  for (const other of mounts)
    if (isUnder(file, other.path) && other.path.length >= (mount?.path.length ?? 0)) mount = other;
  return mount && { mount, file: mount.exported + file.slice(mount.path.length) };
}

interface Input extends InWorld {
  readonly self: string;
  readonly mounts: readonly (MountPoint & { readonly to: Address<ToLayer> })[];
}

/** The virtual file system: its mount table sends each request to the local file system or to an NFS client. */
export const virtualFileSystem = mappingLayer<Input>({
  id: "virtualFileSystem",
  partsOf({ mounts }, io) {
    const found = lookUp(mounts, io.file);
    return found && [partOf(io, found.mount.to, found.file, io)];
  },
  changeFile({ world, mounts }, change) {
    const found = lookUp(mounts, change.file);
    if (found) world.send(found.mount.to, { ...change, file: found.file });
  },
});
