const FIRST_KEYS =
  "access at bits current drive driveBits index io kind length message movedBits offer order streamId type write";

/**
 * V8 remembers only 1,536 different first keys for `{}` and for literals of four fields, and XState uses up two for each
 * client. A literal that comes too late becomes a hash table, which is several times slower. These objects keep a place
 * for the literals that are made for every block. A key that is missing here costs only speed.
 */
export const reservedShapes = (): object[] => FIRST_KEYS.split(" ").map((key) => ({ [key]: null }));
