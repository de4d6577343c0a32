import { pickPointAttributes, pickRows } from './attributes.js';
import { TetkitError } from './errors.js';
import { Growable } from './growable.js';
import type { DataArray, TetMesh } from './mesh.js';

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
  /** A number of pieces that gives each about two million tets, and so about 150 MB of memory. */
  count: number;
  /** Makes piece `index`, from 0, of `count` pieces of about equal work. It may have no tets. */
  piece: (index: number, count: number) => TetMesh;
}

/** The name of the point field that ties pieces together. */
export const GLOBAL_ID = 'globalId';

export const TETS_PER_PIECE = 2e6;

export function globalIdField(values: Float64Array): DataArray {
  return { name: GLOBAL_ID, components: 1, values };
}

/** Throws unless ids up to `count` are exact as doubles. */
export function requireIds(count: number): void {
  if (count > Number.MAX_SAFE_INTEGER)
    throw new TetkitError(
      'limit-exceeded',
      'the lattice has too many points to number; use a larger size',
    );
}

/** The pieces of a plan, each made when it is asked for. Let go of one before taking the next, and any mesh fits in memory. */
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

/**
 * The marked tets of a piece with its halo, or all of them, with just the points that they use. The boundary must be
 * of those tets alone. It works in place, and uses the mesh up, since this is most of a mesher's memory.
 */
export function extractOwn(mesh: TetMesh, isOwn?: Uint8Array): TetMesh {
  const { tets, materials, boundary } = mesh,
    numbers = new Int32Array(mesh.points.length / 3);
  let count = 0;
  for (let t = 0; 4 * t < tets.length; t++) {
    if (isOwn?.[t] === 0) continue;
    for (let k = 0; k < 4; k++) numbers[(tets[4 * count + k] = tets[4 * t + k])] = 1;
    if (materials) materials[count] = materials[t];
    count++;
  }
  const kept = new Growable(Int32Array);
  for (let v = 0; v < numbers.length; v++) {
    if (numbers[v] === 0) continue;
    numbers[v] = kept.length;
    kept.push(v);
  }
  for (let at = 0; at < 4 * count; at++) tets[at] = numbers[tets[at]];
  const parents = kept.finish();
  return {
    ...mesh,
    points: pickRows(mesh.points, 3, parents),
    ...pickPointAttributes(mesh, parents),
    tets: tets.subarray(0, 4 * count),
    ...(materials && { materials: materials.subarray(0, count) }),
    ...(boundary && {
      boundary: { ...boundary, triangles: pickRows(numbers, 1, boundary.triangles) },
    }),
  };
}
