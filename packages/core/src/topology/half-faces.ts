import { cellShape, CellType } from '../mesh/cell-types.js';
import { toHybridMesh } from '../mesh/convert.js';
import { TetkitError } from '../tasks/errors.js';
import { countsToOffsets, groupBy } from '../collections/growable.js';
import type { HybridMesh } from '../mesh/mesh.js';
import { hashTriple } from '../collections/triple-table.js';
import { tetTwins } from './tet-twins.js';
import type { HybridMeshLike, TetMeshLike } from '../mesh/mesh-like.js';

/** Face adjacency. In a tet mesh half-face `4t + i` is the face of tet `t` opposite its vertex `i`. */
export interface HalfFaces {
  /** The twin of each half-face, or -1 on the boundary. */
  opposite: Int32Array;
  /** Cell `c` owns half-faces `faceOffsets[c]` up to `faceOffsets[c + 1]`, in the order of its shape's `faces`. Cells that are not solid own none. */
  faceOffsets: Int32Array;
  /** The cell of each half-face. */
  cellOf: Int32Array;
}

/** Half-faces, and those that could not be paired properly. */
export interface FaceMatching extends HalfFaces {
  /** Half-faces that came third or later to their face; they have no twin. */
  crowded: number[];
  /** Half-faces that run the same way round as their twin. */
  sameSide: number[];
}

/**
 * Writes the corners of a half-face into `out`, counter-clockwise from outside, and returns their
 * number. A corner that a collapsed cell repeats is given once.
 */
export function halfFaceCorners(
  mesh: HybridMesh,
  table: HalfFaces,
  halfFace: number,
  out: Int32Array,
): number {
  const cell = table.cellOf[halfFace];
  const face = cellShape(mesh.cellTypes[cell]).faces[halfFace - table.faceOffsets[cell]];
  const start = mesh.cellOffsets[cell];
  let count = 0;
  let previous = mesh.cells[start + face[face.length - 1]];
  for (let k = 0; k < face.length; k++) {
    const corner = mesh.cells[start + face[k]];
    if (corner !== previous) out[count++] = corner;
    previous = corner;
  }
  return count;
}

/** Pairs the half-faces in time linear in their number, and never throws on bad gluing. */
export function matchFaces(mesh: HybridMesh): FaceMatching {
  const cellCount = mesh.cellTypes.length;
  const faceOffsets = new Int32Array(cellCount + 1);
  for (let c = 0; c < cellCount; c++) faceOffsets[c] = cellShape(mesh.cellTypes[c]).faces.length;
  const cellOf = new Int32Array(countsToOffsets(faceOffsets));
  for (let c = 0; c < cellCount; c++) {
    for (let h = faceOffsets[c]; h < faceOffsets[c + 1]; h++) cellOf[h] = c;
  }
  const opposite = new Int32Array(cellOf.length);
  const result: FaceMatching = { opposite, faceOffsets, cellOf, crowded: [], sameSide: [] };

  // Twins share their lowest corner, so each group can be matched in a table that fits the cache.
  // Until the groups are made, `opposite` is borrowed to hold those corners.
  const corners = new Int32Array(4);
  for (let h = 0; h < opposite.length; h++) {
    const count = halfFaceCorners(mesh, result, h, corners);
    opposite[h] = count < 3 ? -1 : corners[lowest(corners, count)];
  }
  const { starts, members } = groupBy(opposite, mesh.points.length / 3);
  opposite.fill(-1);

  // A slot holds a half-face plus one, and the corners after, before and across from v.
  let slots = new Int32Array(0);
  for (let v = 0; v + 1 < starts.length; v++) {
    let mask = 7;
    while (mask < 2 * (starts[v + 1] - starts[v])) mask = 2 * mask + 1;
    if (slots.length < 4 * (mask + 1)) slots = new Int32Array(4 * (mask + 1));
    else slots.fill(0, 0, 4 * (mask + 1));
    for (let m = starts[v]; m < starts[v + 1]; m++) {
      const h = members[m];
      const count = halfFaceCorners(mesh, result, h, corners);
      const at = lowest(corners, count);
      const next = corners[at + 1 === count ? 0 : at + 1];
      const last = corners[at === 0 ? count - 1 : at - 1];
      const across = count === 4 ? corners[at ^ 2] : -1;

      // Find the slot of the face with these corners, either way round, or else an empty one.
      let slot = hashTriple(Math.min(next, last), Math.max(next, last), across) & mask;
      for (; slots[4 * slot] !== 0; slot = (slot + 1) & mask) {
        const a = slots[4 * slot + 1];
        const b = slots[4 * slot + 2];
        if (slots[4 * slot + 3] !== across) continue;
        if ((a === last && b === next) || (a === next && b === last)) break;
      }

      // The first half-face at a face waits there, the second is its twin, and any more are faults.
      const twin = slots[4 * slot] - 1;
      if (twin < 0) {
        slots[4 * slot] = h + 1;
        slots[4 * slot + 1] = next;
        slots[4 * slot + 2] = last;
        slots[4 * slot + 3] = across;
      } else if (opposite[twin] >= 0) {
        result.crowded.push(h);
      } else {
        opposite[twin] = h;
        opposite[h] = twin;
        if (slots[4 * slot + 1] === next) result.sameSide.push(h);
      }
    }
  }
  return result;
}

/** The place of the lowest of the first `count` corners. */
function lowest(corners: Int32Array, count: number): number {
  let at = 0;
  for (let k = 1; k < count; k++) if (corners[k] < corners[at]) at = k;
  return at;
}

function cellsOf(mesh: TetMeshLike | HybridMeshLike): HybridMesh {
  return toHybridMesh('tets' in mesh ? { points: mesh.points, tets: mesh.tets } : mesh);
}

/**
 * Builds the half-face table of a mesh. Throws `bad-mesh` if three cells share a face.
 *
 * @example
 * ```ts
 * import { buildHalfFaces } from '@tetkit/core';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1);
 * const { opposite } = buildHalfFaces({ points, tets: Int32Array.of(0, 1, 2, 3, 1, 2, 3, 4) });
 * // Half-face 4t + i is opposite vertex i of tet t. Those on the boundary have no twin.
 * console.log(opposite.join(' ')); // 7 -1 -1 -1 -1 -1 -1 0
 * ```
 */
export function buildHalfFaces(mesh: TetMeshLike | HybridMeshLike): HalfFaces {
  const hybrid = cellsOf(mesh);
  const opposite = 'tets' in mesh ? tetTwins(hybrid.cells, hybrid.points.length / 3) : undefined;
  if (!opposite) return pairFaces(hybrid);
  const cellOf = new Int32Array(opposite.length);
  for (let h = 0; h < cellOf.length; h++) cellOf[h] = h >> 2;
  return { opposite, faceOffsets: hybrid.cellOffsets, cellOf };
}

/** {@link buildHalfFaces} for hybrid meshes alone, which keeps the conversions out of a bundle. */
export function pairFaces(hybrid: HybridMesh): HalfFaces {
  const matching = matchFaces(hybrid);
  const { opposite, faceOffsets, cellOf, crowded } = matching;
  if (crowded.length > 0) {
    const corners = new Int32Array(4);
    const face = corners.subarray(0, halfFaceCorners(hybrid, matching, crowded[0], corners));
    throw new TetkitError(
      'bad-mesh',
      `the face on points ${face.join(', ')} of cell ${cellOf[crowded[0]]} is shared by three or more cells; remove the overlapping cells`,
    );
  }
  return { opposite, faceOffsets, cellOf };
}

/** The faces that only one solid cell has, as first-order cells facing outward. */
export interface BoundaryFaces {
  /** The faces, over the points of the mesh. */
  faces: HybridMesh;
  /** The solid cell of each face. */
  parents: Int32Array;
}

/**
 * Extracts the outer faces of the solid cells.
 *
 * @example
 * ```ts
 * import { boundaryFaces, hybridBlock } from '@tetkit/core';
 *
 * const { faces, parents } = boundaryFaces(hybridBlock(2, ['hexahedron']));
 * console.log(faces.cellTypes.length, parents.length); // 24 24
 * ```
 */
export function boundaryFaces(
  mesh: TetMeshLike | HybridMeshLike,
  table: HalfFaces = buildHalfFaces(mesh),
): BoundaryFaces {
  return unpairedFaces(cellsOf(mesh), table);
}

/** {@link boundaryFaces} for hybrid meshes alone. */
export function unpairedFaces(hybrid: HybridMesh, table: HalfFaces): BoundaryFaces {
  const most = table.opposite.reduce((count, twin) => count + (twin < 0 ? 1 : 0), 0);
  const cells = new Int32Array(4 * most);
  const cellTypes = new Uint8Array(most);
  const cellOffsets = new Int32Array(most + 1);
  const parents = new Int32Array(most);
  const corners = new Int32Array(4);
  let count = 0;
  for (let h = 0; h < table.opposite.length; h++) {
    if (table.opposite[h] >= 0) continue;
    const size = halfFaceCorners(hybrid, table, h, corners);
    if (size < 3) continue;
    cells.set(corners, cellOffsets[count]);
    cellTypes[count] = size === 3 ? CellType.triangle : CellType.quad;
    cellOffsets[count + 1] = cellOffsets[count] + size;
    parents[count++] = table.cellOf[h];
  }
  const faces = {
    points: hybrid.points,
    cellTypes: cellTypes.slice(0, count),
    cellOffsets: cellOffsets.slice(0, count + 1),
    cells: cells.slice(0, cellOffsets[count]),
  };
  return { faces, parents: parents.slice(0, count) };
}
