import { createHash } from "node:crypto";

const LONGEST = 60;

/** A user's name as one harmless part of a path. A name that had to change gets a hash, so that no two collide. */
export function safeFileName(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}_@-]/gu, "_").slice(0, LONGEST);
  return plain === name ? name : `${plain}-${createHash("sha256").update(name).digest("hex").slice(0, 8)}`;
}
