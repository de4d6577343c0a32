import { cellShape, orient } from '@tetkit/core';
import { referenceCorners } from '@tetkit/core/internal';

/** The name of an oriented triangle of corners, the same from whichever corner it starts. */
function triangleKey(a: number, b: number, c: number): number {
  return Math.min(64 * a + 8 * b + c, 64 * b + 8 * c + a, 64 * c + 8 * a + b);
}

/**
 * Every way to fill a solid with tets on its own corners, given a diagonal for each quadrilateral:
 * bit k of `diagonals` is set where the diagonal of the kth quadrilateral leaves its second corner.
 * The search closes one open triangle after another with a positive tet. Fewest tets come first.
 */
function findSplittings(type: number, diagonals: number): Uint8Array[] {
  const { faces, corners } = cellShape(type);
  const points = referenceCorners(type);
  let quad = 0;
  const skin = faces.flatMap(([a, b, c, d]) => {
    if (d === undefined) return [triangleKey(a, b, c)];
    return (diagonals >> quad++) & 1
      ? [triangleKey(b, c, d), triangleKey(b, d, a)]
      : [triangleKey(a, b, c), triangleKey(a, c, d)];
  });
  const volumeOf = (open: number[]): number =>
    open.reduce((sum, key) => sum + orient(points, 0, key >> 6, (key >> 3) & 7, key & 7), 0);
  const found: Uint8Array[] = [];
  function fill(open: number[], tets: number[]): void {
    if (open.length === 0) found.push(Uint8Array.from(tets));
    if (volumeOf(open) <= 0) return;
    const a = open[0] >> 6;
    const b = (open[0] >> 3) & 7;
    const c = open[0] & 7;
    for (let apex = 0; apex < corners; apex++) {
      if (orient(points, apex, a, b, c) <= 0) continue;
      const left = open.slice(1);
      for (const [u, v] of [
        [b, a],
        [c, b],
        [a, c],
      ]) {
        const at = left.indexOf(triangleKey(apex, u, v));
        if (at >= 0) left.splice(at, 1);
        else left.push(triangleKey(apex, v, u));
      }
      fill(left, [...tets, apex, a, b, c]);
    }
  }
  fill(skin, []);
  return found.sort((first, second) => first.length - second.length);
}

const known: (Uint8Array[] | undefined)[] = [];

/** Four corners for each tet of each splitting of a first-order solid. */
export function splittingsOf(type: number, diagonals: number): Uint8Array[] {
  return (known[64 * (type - 10) + diagonals] ??= findSplittings(type, diagonals));
}
