import { cellShape, type HybridMesh, type NumericArray } from '@tetkit/core';
import { countsToOffsets } from '@tetkit/core/internal';

/** For each wanted point, the other ends of its edges; an edge is listed once for each cell that has it. */
function neighboursOf(
  { cells, cellOffsets, cellTypes }: HybridMesh,
  wanted: Uint8Array,
): { ends: Int32Array; neighbours: Int32Array } {
  const touching: number[] = [];
  for (let cell = 0; cell < cellTypes.length; cell++) {
    let any = 0;
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) any |= wanted[cells[at]];
    if (any && cellShape(cellTypes[cell]).dimension === 3) touching.push(cell);
  }
  const ends = new Int32Array(wanted.length);
  let neighbours = new Int32Array(0);
  for (const counting of [true, false]) {
    for (const cell of touching) {
      for (const edge of cellShape(cellTypes[cell]).edges) {
        const a = cells[cellOffsets[cell] + edge[0]];
        const b = cells[cellOffsets[cell] + edge[1]];
        if (counting) {
          ends[a] += wanted[a];
          ends[b] += wanted[b];
          continue;
        }
        if (wanted[a]) neighbours[ends[a]++] = b;
        if (wanted[b]) neighbours[ends[b]++] = a;
      }
    }
    if (counting) neighbours = new Int32Array(countsToOffsets(ends));
  }
  return { ends, neighbours };
}

/** The unweighted least-squares gradient over the edges at each wanted point (Narayan et al. 2012, section 5.1); 0 elsewhere. */
export function gradientsAt(
  mesh: HybridMesh,
  field: NumericArray,
  wanted: Uint8Array,
): Float64Array {
  const { points } = mesh;
  const { ends, neighbours } = neighboursOf(mesh, wanted);
  const gradients = new Float64Array(points.length);
  const seenFrom = new Int32Array(wanted.length);
  for (let v = 0, at = 0; v < wanted.length; v++) {
    if (at === ends[v]) continue;
    let xx = 0;
    let xy = 0;
    let xz = 0;
    let yy = 0;
    let yz = 0;
    let zz = 0;
    let fx = 0;
    let fy = 0;
    let fz = 0;
    for (; at < ends[v]; at++) {
      const u = neighbours[at];
      if (seenFrom[u] === v + 1) continue;
      seenFrom[u] = v + 1;
      const x = points[3 * u] - points[3 * v];
      const y = points[3 * u + 1] - points[3 * v + 1];
      const z = points[3 * u + 2] - points[3 * v + 2];
      const change = field[u] - field[v];
      xx += x * x;
      xy += x * y;
      xz += x * z;
      yy += y * y;
      yz += y * z;
      zz += z * z;
      fx += change * x;
      fy += change * y;
      fz += change * z;
    }
    // Cramer's rule on the normal equations.
    const a = yy * zz - yz * yz;
    const b = xz * yz - xy * zz;
    const c = xy * yz - xz * yy;
    const e = xy * xz - xx * yz;
    const determinant = xx * a + xy * b + xz * c;
    if (!(determinant > 0)) continue;
    gradients[3 * v] = (a * fx + b * fy + c * fz) / determinant;
    gradients[3 * v + 1] = (b * fx + (xx * zz - xz * xz) * fy + e * fz) / determinant;
    gradients[3 * v + 2] = (c * fx + e * fy + (xx * yy - xy * xy) * fz) / determinant;
  }
  return gradients;
}
