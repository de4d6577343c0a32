import type { Vec3 } from '@tetkit/core';
import { crossOf, distanceBetween } from '@tetkit/core/internal';
import type { Corners } from './scaffold.js';

/** The unknowns: three coordinates and the depth. A row has their factors, and then its constant. */
const UNKNOWNS = 4;

/** Factors under this are taken as 0. Normals have length 1, so it is near their rounding. */
const NEGLIGIBLE = 1e-12;

/** Rounding can make the simplex method cycle, so it stops after this many pivots. */
const MAX_PIVOTS = 200;

/** Exchanges the variable of a row for that of a column. Each row gives its variable in terms of the columns'. */
function pivot(rows: Float64Array[], row: Float64Array, column: number): void {
  const factor = row[column];
  for (let k = 0; k <= UNKNOWNS; k++) row[k] = k === column ? 1 / factor : -row[k] / factor;
  for (const other of rows) {
    if (other === row) continue;
    const share = other[column];
    other[column] = 0;
    for (let k = 0; k <= UNKNOWNS; k++) other[k] += share * row[k];
  }
}

/** The row whose variable is the first to fall to 0 as a column's grows. */
function tightestRow(rows: Float64Array[], column: number): Float64Array | undefined {
  let tightest: Float64Array | undefined;
  let least = Infinity;
  for (const row of rows) {
    if (!(row[column] < -NEGLIGIBLE)) continue;
    const room = Math.max(0, row[UNKNOWNS]) / -row[column];
    if (room >= least) continue;
    least = room;
    tightest = row;
  }
  return tightest;
}

/**
 * The point that is farthest behind all of some triangles, which bound a cavity near vertex `origin`.
 * It is a linear programme, solved by the simplex method. If no point is behind all, it is the one that misses least.
 */
export function deepestPoint(points: Float64Array, faces: Corners[], origin: number): Vec3 {
  let reach = 0;
  for (const v of faces.flat()) reach = Math.max(reach, distanceBetween(points, origin, v));

  // In units of the reach, the unknowns are counted from -1 for coordinates and -4 for the depth, so all 0 is feasible.
  const normal = new Float64Array(3);
  const slacks = faces.map(([a, b, c]) => {
    const length = crossOf(points, a, b, c, normal) || 1;
    const inward = [0, 1, 2].map((k) => -normal[k] / length);
    const start = (k: number): number => (points[3 * origin + k] - points[3 * a + k]) / reach - 1;
    const constant = inward.reduce((sum, x, k) => sum + x * start(k), 4);
    return Float64Array.of(inward[0], inward[1], inward[2], -1, constant);
  });
  const unknowns = [0, 1, 2, 3].map((n) => new Float64Array(UNKNOWNS + 1).fill(1, n, n + 1));
  const depth = unknowns[3];
  const rows = [...slacks, ...unknowns];
  for (let pivots = 0; pivots < MAX_PIVOTS; pivots++) {
    const steepest = Math.max(depth[0], depth[1], depth[2], depth[3]);
    const column = depth.indexOf(steepest);
    const row = steepest > NEGLIGIBLE ? tightestRow(slacks, column) : undefined;
    if (!row) break;
    pivot(rows, row, column);
  }
  const at = (k: number): number => points[3 * origin + k] + reach * (unknowns[k][UNKNOWNS] - 1);
  return [at(0), at(1), at(2)];
}
