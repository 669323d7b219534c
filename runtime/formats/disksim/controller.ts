import type { BufferSpec, MechanicalSpec, Overhead } from "../../../machines/storage/drive/mechanical/spec.ts";
import type { Block } from "./block.ts";

/** The steps of the bus protocol that a command waits for. Those that pass while the head moves are left out. */
const STEPS = {
  "Read hit": ["Data preparation overhead", "Read completion overhead"],
  "Read miss": ["First reselect overhead", "Data preparation overhead", "Read completion overhead"],
  "Write hit": ["Data preparation overhead", "Write completion overhead"],
  "Write miss": ["Data preparation overhead", "Write completion overhead"],
};

export function readOverheads(disk: Block): MechanicalSpec["overheads"] {
  const scale = disk.number("Time scale for overheads", { max: 1000 });
  const sumOf = (names: string[]) => Math.round(scale * names.reduce((sum, name) => sum + disk.time(name), 0));
  const overheadOf = (kind: keyof typeof STEPS): Overhead => {
    const steps = ["Per-request overhead time", ...STEPS[kind]];
    return {
      afterRead: sumOf([`${kind} over. after read`, ...steps]),
      afterWrite: sumOf([`${kind} over. after write`, ...steps]),
    };
  };
  return {
    readHit: overheadOf("Read hit"),
    readMiss: overheadOf("Read miss"),
    writeHit: overheadOf("Write hit"),
    writeMiss: overheadOf("Write miss"),
  };
}

export function readBuffer(disk: Block): BufferSpec {
  const isOn = (name: string) => disk.count(name) > 0;
  const segments = disk.number("Number of buffer segments", { min: 1, max: 10_000, whole: true });
  const segmentSectors = disk.count("Segment size (in blks)", 1);
  const caches = isOn("Enable caching in buffer");
  const readsAhead = caches && isOn("Buffer continuous read");
  const readsHitWrites = caches && isOn("Allow read hits on write data");
  // A segment that is set aside for writes is lost to reads, unless they may hit there.
  const setAside = isOn("Use separate write segment") && !readsHitWrites && segments > 1 ? 1 : 0;
  return {
    segments: caches ? segments - setAside : 0,
    segmentSectors,
    readAhead: readsAhead ? Math.min(segmentSectors, disk.count("Maximum read-ahead (blks)")) : 0,
    writeSegments: Math.max(1, Math.min(segments, disk.count("Maximum number of write segments"))),
    writeBack: isOn("Fast write level"),
    readsHitWrites,
  };
}
