import { remembered } from "../../core/containers/remembered.ts";
import type { Nanos } from "../../core/units.ts";
import { type Component, component } from "../../protocol/host.ts";
import { prefixOf } from "../layout.ts";
import { type StoredFile, vfsOf } from "../stack.ts";
import { type Playlist, player } from "./player.ts";

/** A program that reads or writes a file from its beginning, one request at a time. Sizes are in bits. */
export interface AppSpec {
  readonly name: string;
  readonly node: string;
  /** An absolute path, as its node sees it. */
  readonly file: string;
  readonly mode: "read" | "write";
  readonly size: number;
  readonly request: number;
  /** Counted from the end of the app that it comes after, if there is one. */
  readonly start: Nanos;
  readonly after: string | undefined;
}

const addressOf = ({ node, name }: AppSpec): string => `${prefixOf(node)}.app[${name}]`;

/** The files to lay out before the run, each as long as its longest use. */
export function appFiles(apps: readonly AppSpec[]): StoredFile[] {
  const files = new Map<string, { node: string; path: string; length: number }>();
  for (const { node, file: path, size } of apps) {
    const file = remembered(files, `${node}:${path}`, () => ({ node, path, length: 0 }));
    file.length = Math.max(file.length, size);
  }
  return [...files.values()];
}

const playlistOf = ({ node, file, mode, size, request, start }: AppSpec): Playlist => ({
  count: Math.ceil(size / request),
  closedLoop: true,
  cue: (index) => ({
    to: vfsOf(node),
    file,
    offset: index * request,
    length: Math.min(request, size - index * request),
    write: mode === "write",
    time: index === 0 ? start : 0,
  }),
});

export const appComponents = (apps: readonly AppSpec[]): (Component & { readonly node: string })[] =>
  apps.map((app) => ({
    node: app.node,
    ...component(addressOf(app), player, {
      name: app.name,
      address: addressOf(app),
      playlist: playlistOf(app),
      follows: app.after !== undefined,
      followers: apps.filter(({ after }) => after === app.name).map(addressOf),
    }),
  }));
