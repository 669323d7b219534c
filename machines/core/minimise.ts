const STEPS = { first: 1, last: 0.002, most: 400 };

/** A nearby point at which `cost` is least, by Hooke and Jeeves's pattern search. It needs no derivative, and no chance. */
export function minimise(cost: (point: readonly number[]) => number, start: readonly number[]): number[] {
  function explore(from: readonly number[], step: number) {
    let best = { point: [...from], cost: cost(from) };
    for (const axis of from.keys()) {
      for (const move of [step, -step]) {
        const point = best.point.with(axis, (best.point[axis] as number) + move);
        const there = cost(point);
        if (!(there < best.cost)) continue;
        best = { point, cost: there };
        break;
      }
    }
    return best;
  }

  let best = { point: [...start], cost: cost(start) };
  let from = best.point;
  for (let [step, tries] = [STEPS.first, 0]; step > STEPS.last && tries < STEPS.most; tries++) {
    const [found, before] = [explore(from, step), best.point];
    if (found.cost < best.cost - 1e-6) {
      best = found;
      from = found.point.map((value, axis) => 2 * value - (before[axis] as number));
    } else if (from === before) step /= 2;
    else from = before;
  }
  return best.point;
}
