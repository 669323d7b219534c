import type { Run } from "../split-join.ts";

export interface Geometry {
  readonly disks: number;
  /** What lies on one drive before the next takes over. */
  readonly stripeBits: number;
}

export interface DriveRun extends Run {
  readonly drive: number;
  readonly write: boolean;
}

/** `lost` are the drives that cannot be used, and `turn` chooses between mirrors. */
export type Planner = (
  request: Run & { write: boolean },
  lost: ReadonlySet<number>,
  turn: number,
) => DriveRun[][] | undefined;

export interface Raid {
  readonly dataDisks: number;
  /** The stages of drive accesses that a request takes, or nothing if its data is gone. */
  readonly plan: Planner;
  /** The drives that carry the most, all about alike. */
  busiest(lost: ReadonlySet<number>): number[];
  /** The drives from which a lost one is rebuilt, or nothing if it cannot be. */
  sourcesFor(drive: number, lost: ReadonlySet<number>): number[] | undefined;
}

export interface RaidLevel {
  /** What is wrong with this many drives, if anything. */
  objection(disks: number): string | undefined;
  over(geometry: Geometry): Raid;
}

/** A request's piece in one stripe unit: the `column`-th data unit of stripe `row`, from `offset` on the drive. */
interface Piece extends Run {
  readonly row: number;
  readonly column: number;
}

function piecesOf({ offset, length }: Run, stripeBits: number, dataDisks: number): Piece[] {
  if (dataDisks === 1) return [{ row: 0, column: 0, offset, length }];
  const pieces: Piece[] = [];
  for (let at = offset; at < offset + length; ) {
    const unit = Math.floor(at / stripeBits);
    const end = Math.min(offset + length, (unit + 1) * stripeBits);
    const row = Math.floor(unit / dataDisks);
    pieces.push({ row, column: unit % dataDisks, offset: at - (unit - row) * stripeBits, length: end - at });
    at = end;
  }
  return pieces;
}

/** One access a drive. It passes over any parity between its pieces, which is quicker than coming back. */
class Spans {
  private readonly spans: ({ from: number; to: number } | undefined)[] = [];

  add(drive: number, { offset, length }: Run): void {
    const span = this.spans[drive];
    this.spans[drive] = { from: Math.min(span?.from ?? offset, offset), to: Math.max(span?.to ?? 0, offset + length) };
  }

  runs(write: boolean): DriveRun[] {
    return this.spans.flatMap((span, drive) =>
      span ? { drive, offset: span.from, length: span.to - span.from, write } : [],
    );
  }
}

const range = (count: number, first = 0) => Array.from({ length: count }, (_, index) => first + index);

/** Stripes over groups of `copies` neighbouring drives that mirror each other. */
function mirrored({ disks, stripeBits }: Geometry, copies: number): Raid {
  const dataDisks = disks / copies;
  const alive = (column: number, lost: ReadonlySet<number>) =>
    range(copies, column * copies).filter((drive) => !lost.has(drive));
  return {
    dataDisks,
    busiest: (lost) =>
      lost.size === 0 ? range(disks) : [...lost].flatMap((drive) => alive(Math.floor(drive / copies), lost)),
    sourcesFor(drive, lost) {
      const [source] = alive(Math.floor(drive / copies), lost);
      return source === undefined ? undefined : [source];
    },
    plan(request, lost, turn) {
      const columns = new Spans();
      for (const piece of piecesOf(request, stripeBits, dataDisks)) columns.add(piece.column, piece);
      const runs: DriveRun[] = [];
      for (const run of columns.runs(request.write)) {
        const drives = alive(run.drive, lost);
        if (drives.length === 0) return undefined;
        for (const drive of request.write ? drives : [drives[turn % drives.length] as number])
          runs.push({ ...run, drive });
      }
      return [runs];
    },
  };
}

/** Left-symmetric: the parity moves one drive down with each stripe, and the data follows it round. */
function withParity({ disks, stripeBits }: Geometry, parities: number): Raid {
  const dataDisks = disks - parities;
  const driveAt = (row: number, place: number) => (disks - 1 - (row % disks) + place) % disks;
  const dataDrive = ({ row, column }: Piece) => driveAt(row, parities + column);
  /** As many drives as there are data units, which is enough to work out the whole stripe. */
  const enoughOf = (row: number, lost: ReadonlySet<number>) =>
    range(disks, parities)
      .map((place) => driveAt(row, place))
      .filter((drive) => !lost.has(drive))
      .slice(0, dataDisks);

  function read(pieces: readonly Piece[], lost: ReadonlySet<number>): DriveRun[][] | undefined {
    const reads = new Spans();
    for (const piece of pieces) {
      if (!lost.has(dataDrive(piece))) reads.add(dataDrive(piece), piece);
      else if (lost.size > parities) return undefined;
      else for (const drive of enoughOf(piece.row, lost)) reads.add(drive, piece);
    }
    return [reads.runs(false)];
  }

  /** A stripe that is written only in part needs its old data and parity first. */
  function write(pieces: readonly Piece[], lost: ReadonlySet<number>): DriveRun[][] {
    const writes = new Spans();
    const reads: DriveRun[] = [];
    for (let first = 0, end = 0; first < pieces.length; first = end) {
      const { row } = pieces[first] as Piece;
      while (pieces[end]?.row === row) end++;
      const stripe = pieces.slice(first, end);
      const extent = stripe.length > 1 ? { offset: row * stripeBits, length: stripeBits } : (stripe[0] as Piece);
      const parity = range(parities)
        .map((place) => driveAt(row, place))
        .filter((drive) => !lost.has(drive));
      const intact = stripe.filter((piece) => !lost.has(dataDrive(piece)));
      const touch = (spans: Spans) => {
        for (const piece of intact) spans.add(dataDrive(piece), piece);
        for (const drive of parity) spans.add(drive, extent);
      };
      touch(writes);
      if (stripe.reduce((bits, piece) => bits + piece.length, 0) === dataDisks * stripeBits || parity.length === 0)
        continue;
      const old = new Spans();
      if (intact.length === stripe.length) touch(old);
      else for (const drive of enoughOf(row, lost)) old.add(drive, extent);
      reads.push(...old.runs(false));
    }
    return [reads, writes.runs(true)];
  }

  return {
    dataDisks,
    busiest: (lost) => range(disks).filter((drive) => !lost.has(drive)),
    sourcesFor: (_, lost) => (lost.size > parities ? undefined : enoughOf(0, lost)),
    plan(request, lost) {
      const pieces = piecesOf(request, stripeBits, dataDisks);
      if (!request.write) return read(pieces, lost);
      return lost.size > parities ? undefined : write(pieces, lost);
    },
  };
}

const atLeast = (least: number) => (disks: number) => (disks < least ? `at least ${least} drives` : undefined);

export const raidLevels = {
  0: { objection: atLeast(1), over: (geometry) => mirrored(geometry, 1) },
  1: { objection: atLeast(2), over: (geometry) => mirrored(geometry, geometry.disks) },
  5: { objection: atLeast(3), over: (geometry) => withParity(geometry, 1) },
  6: { objection: atLeast(4), over: (geometry) => withParity(geometry, 2) },
  10: {
    objection: (disks) => (disks < 4 || disks % 2 === 1 ? "an even number of drives, at least 4" : undefined),
    over: (geometry) => mirrored(geometry, 2),
  },
} satisfies Record<string, RaidLevel>;
