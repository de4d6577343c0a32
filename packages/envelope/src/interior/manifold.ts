import { Depth } from './depths.js';
import { STAR, type Lattice } from './lattice.js';

const NEIGHBOURS = 14;

/** Whether the tets at a point that have a deep neighbour make one cone, or there are none. Bit `n` of `mask` is set if neighbour `n` is deep. */
function isOneCone(mask: number): boolean {
  const sides = STAR.filter((tet) => tet.some((n) => (mask >> n) & 1)).flatMap((tet) =>
    tet.map((from, k) => [from, tet[(k + 1) % 3]]),
  );
  const border = sides.filter(([from, to]) => !sides.some(([a, b]) => a === to && b === from));
  const next = new Map(border.map(([from, to]) => [from, to]));
  if (border.length === 0 || next.size < border.length) return sides.length === 0;
  const [[start]] = border;
  let length = 1;
  for (let n = next.get(start); n !== start && n !== undefined; n = next.get(n)) length++;
  return length === border.length;
}

/**
 * Takes deep points into the band until the tets of the others have a manifold boundary, which the editing of the band
 * needs. Only narrow necks and a few stray points are lost.
 */
export function makeManifold(lattice: Lattice, depths: Uint8Array): void {
  const steps = [lattice.neighbourSteps(0), lattice.neighbourSteps(1)];
  const verdicts = new Map<number, boolean>();
  const isSound = (mask: number): boolean => {
    const verdict = verdicts.get(mask) ?? isOneCone(mask);
    verdicts.set(mask, verdict);
    return verdict;
  };

  const queue: number[] = [];
  for (let point = 0; point < depths.length; point++) {
    if (depths[point] === Depth.band) queue.push(point);
  }
  for (const point of queue) {
    if (depths[point] !== Depth.band) continue;
    const own = steps[point & 1];
    let mask = 0;
    for (let n = 0; n < NEIGHBOURS; n++) if (depths[point + own[n]] === Depth.deep) mask |= 1 << n;
    if (isSound(mask)) continue;
    const deep = [...own.keys()].filter((n) => (mask >> n) & 1);
    const lost = point + own[deep.find((n) => isSound(mask ^ (1 << n))) ?? deep[0]];
    depths[lost] = Depth.band;
    queue.push(lost, ...steps[lost & 1].map((step) => lost + step));
  }
}
