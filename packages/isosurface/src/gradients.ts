import { cellShape, type HybridMesh, type NumericArray } from '@tetkit/core';
import { countsToOffsets } from '@tetkit/core/internal';

/** The solids that have a wanted point. */
function solidsAt({ cells, cellOffsets, cellTypes }: HybridMesh, wanted: Uint8Array): number[] {
  const solids: number[] = [];
  for (let cell = 0; cell < cellTypes.length; cell++) {
    let any = 0;
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) any |= wanted[cells[at]];
    if (any && cellShape(cellTypes[cell]).dimension === 3) solids.push(cell);
  }
  return solids;
}

/**
 * For each wanted point, the other ends of its edges; an edge is listed once for each cell that has it.
 * The list of point `v` stops at `ends[v]`, where that of the next starts.
 */
function neighboursOf(
  mesh: HybridMesh,
  wanted: Uint8Array,
): { ends: Int32Array; neighbours: Int32Array } {
  const { cells, cellOffsets, cellTypes } = mesh;
  const solids = solidsAt(mesh, wanted);

  // Count the edges at each point.
  const ends = new Int32Array(wanted.length);
  for (const cell of solids) {
    for (const edge of cellShape(cellTypes[cell]).edges) {
      const a = cells[cellOffsets[cell] + edge[0]];
      const b = cells[cellOffsets[cell] + edge[1]];
      ends[a] += wanted[a];
      ends[b] += wanted[b];
    }
  }

  // Fill the lists, which moves each offset from its list's start to its end.
  const neighbours = new Int32Array(countsToOffsets(ends));
  for (const cell of solids) {
    for (const edge of cellShape(cellTypes[cell]).edges) {
      const a = cells[cellOffsets[cell] + edge[0]];
      const b = cells[cellOffsets[cell] + edge[1]];
      if (wanted[a]) neighbours[ends[a]++] = b;
      if (wanted[b]) neighbours[ends[b]++] = a;
    }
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
  /** For each point, 1 more than the last point whose neighbour it was, so that each edge counts once. */
  const seenFrom = new Int32Array(wanted.length);
  let at = 0;
  for (let v = 0; v < wanted.length; v++) {
    if (at === ends[v]) continue;
    // The normal equations: a symmetric matrix, and their right-hand side.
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
    // Cramer's rule, by the matrix's cofactors.
    const cxx = yy * zz - yz * yz;
    const cxy = xz * yz - xy * zz;
    const cxz = xy * yz - xz * yy;
    const cyy = xx * zz - xz * xz;
    const cyz = xy * xz - xx * yz;
    const czz = xx * yy - xy * xy;
    const determinant = xx * cxx + xy * cxy + xz * cxz;
    if (!(determinant > 0)) continue;
    gradients[3 * v] = (cxx * fx + cxy * fy + cxz * fz) / determinant;
    gradients[3 * v + 1] = (cxy * fx + cyy * fy + cyz * fz) / determinant;
    gradients[3 * v + 2] = (cxz * fx + cyz * fy + czz * fz) / determinant;
  }
  return gradients;
}
