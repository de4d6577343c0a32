import { pickPointAttributes, pickRows } from '../mesh/attributes.js';
import { TetkitError } from '../tasks/errors.js';
import type { DataArray, TetMesh } from '../mesh/mesh.js';

/**
 * A mesh that can be made piece by piece: in turn, to hold little in memory, or by processes that never
 * talk. However many pieces there are, each tet of the whole is in exactly one, with the same coordinates.
 * Every piece has the point field `globalId`, which is equal where pieces meet. Ids are below 2^53, and not consecutive.
 */
export interface PiecePlan {
  /** The width of the lattice's cubes. */
  size: number;
  /** The range of dihedral angles that is guaranteed, if any. */
  dihedral: readonly [number, number] | null;
  /** A number of pieces that gives each about two million tets, which keeps a stream of them to about 250 MiB. */
  count: number;
  /** Makes piece `index`, from 0, of `count` pieces of about equal work. It may have no tets. */
  piece: (index: number, count: number) => TetMesh;
}

/** The name of the point field that ties pieces together. */
export const GLOBAL_ID = 'globalId';

/** The default size of a piece. Larger ones take more memory; smaller ones repeat more work in their halos. */
export const TETS_PER_PIECE = 2e6;

export function globalIdField(values: Float64Array): DataArray {
  return { name: GLOBAL_ID, components: 1, values };
}

/** Throws unless ids up to `count` are exact as doubles. */
export function requireIds(count: number): void {
  if (count > Number.MAX_SAFE_INTEGER) {
    throw new TetkitError(
      'limit-exceeded',
      'the lattice has too many points to number; use a larger size',
    );
  }
}

/**
 * The pieces of a plan, each made when it is asked for. Let go of one before taking the next, and any mesh fits in memory.
 *
 * @example
 * ```ts
 * import { streamPieces } from '@tetkit/core';
 * import { sphere } from '@tetkit/fields';
 * import { planStuffing, stuff } from '@tetkit/stuffing';
 *
 * let tets = 0;
 * for (const piece of streamPieces(planStuffing(sphere(1), { size: 0.3 }), 3)) {
 *   tets += piece.tets.length / 4;
 * }
 * console.log(tets === stuff(sphere(1), { size: 0.3 }).tets.length / 4); // true
 * ```
 */
export function* streamPieces(
  plan: PiecePlan,
  count: number = plan.count,
): Generator<TetMesh, void, void> {
  requirePiece(0, count);
  for (let index = 0; index < count; index++) yield plan.piece(index, count);
}

export function requirePiece(index: number, count: number): void {
  if (Number.isSafeInteger(count) && Number.isInteger(index) && index >= 0 && index < count) return;
  throw new TetkitError(
    'bad-option',
    `there is no piece ${index} of ${count}; pieces are whole numbers from 0 to one less than their count`,
  );
}

/** Moves the own tets to the front, marks their points with 1, and counts them. */
function packOwn(tets: Int32Array, isOwn: Uint8Array | undefined, marks: Int32Array): number {
  let end = 0;
  for (let h = 0; h < tets.length; h += 4) {
    if (isOwn !== undefined && isOwn[h >> 2] === 0) continue;
    const a = tets[h];
    const b = tets[h + 1];
    const c = tets[h + 2];
    const d = tets[h + 3];
    marks[a] = 1;
    marks[b] = 1;
    marks[c] = 1;
    marks[d] = 1;
    tets[end] = a;
    tets[end + 1] = b;
    tets[end + 2] = c;
    tets[end + 3] = d;
    end += 4;
  }
  return end / 4;
}

/** Replaces each mark by its place among the marked, and lists those. */
function numberMarked(marks: Int32Array): Int32Array {
  const marked = new Int32Array(marks.length);
  let count = 0;
  for (let v = 0; v < marks.length; v++) {
    if (marks[v] === 0) continue;
    marks[v] = count;
    marked[count++] = v;
  }
  return marked.subarray(0, count);
}

function renumber(tets: Int32Array, numbers: Int32Array): Int32Array {
  for (let h = 0; h < tets.length; h += 4) {
    tets[h] = numbers[tets[h]];
    tets[h + 1] = numbers[tets[h + 1]];
    tets[h + 2] = numbers[tets[h + 2]];
    tets[h + 3] = numbers[tets[h + 3]];
  }
  return tets;
}

/**
 * The marked tets of a piece with its halo, or all of them, with just the points that they use. The boundary must be
 * of those tets alone. It works in place, and uses the mesh up, since this is most of a mesher's memory.
 */
export function extractOwn(mesh: TetMesh, isOwn?: Uint8Array): TetMesh {
  const { tets, materials, boundary } = mesh;
  const numbers = new Int32Array(mesh.points.length / 3);
  const count = packOwn(tets, isOwn, numbers);
  if (materials && isOwn) {
    let end = 0;
    for (let t = 0; end < count; t++) if (isOwn[t] !== 0) materials[end++] = materials[t];
  }
  const parents = numberMarked(numbers);
  return {
    ...mesh,
    points: pickRows(mesh.points, 3, parents),
    ...pickPointAttributes(mesh, parents),
    tets: renumber(tets.subarray(0, 4 * count), numbers),
    ...(materials && { materials: materials.subarray(0, count) }),
    ...(boundary && {
      boundary: { ...boundary, triangles: pickRows(numbers, 1, boundary.triangles) },
    }),
  };
}
