import { cellShape, CellType } from '@tetkit/core';
import { referenceCorners, roundedOrient } from '@tetkit/core/internal';

/** The name of an oriented triangle of corners, the same from whichever corner it starts: three bits for each. */
function triangleKey(a: number, b: number, c: number): number {
  return Math.min(64 * a + 8 * b + c, 64 * b + 8 * c + a, 64 * c + 8 * a + b);
}

/** The triangles of a solid's faces. Bit k of `diagonals` is set where the diagonal of face k leaves its second corner. */
function skinOf(type: number, diagonals: number): number[] {
  const skin: number[] = [];
  for (const [f, [a, b, c, d]] of cellShape(type).faces.entries()) {
    if (d === undefined) skin.push(triangleKey(a, b, c));
    else if ((diagonals >> f) & 1) skin.push(triangleKey(b, c, d), triangleKey(b, d, a));
    else skin.push(triangleKey(a, b, c), triangleKey(a, c, d));
  }
  return skin;
}

/**
 * Every way to fill a solid with tets on its own corners, given a diagonal for each quadrilateral.
 * The search closes one open triangle after another with a positive tet. Fewest tets come first.
 */
function findSplittings(type: number, diagonals: number): Uint8Array[] {
  const { corners } = cellShape(type);
  const points = referenceCorners(type);
  const volumeOf = (open: number[]): number =>
    open.reduce((sum, key) => sum + roundedOrient(points, 0, key >> 6, (key >> 3) & 7, key & 7), 0);
  const found: Uint8Array[] = [];
  /** `open` has the triangles round the space that `tets` leave. */
  function fill(open: number[], tets: number[]): void {
    if (open.length === 0) found.push(Uint8Array.from(tets));
    // With no space left but open triangles, the tets overlap.
    if (volumeOf(open) <= 0) return;
    const a = open[0] >> 6;
    const b = (open[0] >> 3) & 7;
    const c = open[0] & 7;
    for (let apex = 0; apex < corners; apex++) {
      if (roundedOrient(points, apex, a, b, c) <= 0) continue;
      // Each of the tet's other faces closes an open triangle, or opens one.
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
  fill(skinOf(type, diagonals), []);
  return found.sort((first, second) => first.length - second.length);
}

/** The splittings found so far, with 64 places for each type: a bit for each of up to six diagonals. */
const known: (Uint8Array[] | undefined)[] = [];

/** Four corners for each tet of each splitting of a first-order solid. */
export function splittingsOf(type: number, diagonals: number): Uint8Array[] {
  const key = 64 * (type - CellType.tet) + diagonals;
  known[key] ??= findSplittings(type, diagonals);
  return known[key];
}
