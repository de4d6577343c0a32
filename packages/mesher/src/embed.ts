import { standardMesh, TetkitError, type TetMeshLike } from '@tetkit/core';
import { requireWellFormed } from '@tetkit/core/internal';
import { TetLocator, type Embedding } from '@tetkit/editing';

export type { Embedding };

/**
 * Ties points, such as those of a surface that is drawn, to a mesh that is simulated. Each is then the
 * weighted sum of its tet's vertices, wherever those go.
 *
 * @example
 * ```ts
 * import { embed } from '@tetkit/mesher';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const { tets, weights } = embed(mesh, [0.5, 0.25, 0.125]);
 * console.log(tets[0], weights.join(' ')); // 0 0.125 0.5 0.25 0.125
 * ```
 */
export function embed(given: TetMeshLike, points: ArrayLike<number>): Embedding {
  const mesh = standardMesh(given);
  const queries = Float64Array.from(points);
  if (requireWellFormed(mesh).tets.length === 0) {
    throw new TetkitError('no-volume', 'the mesh has no tets');
  }
  if (queries.length % 3 !== 0 || !queries.every(Number.isFinite)) {
    throw new TetkitError('bad-mesh', 'the points must be finite, with three coordinates each');
  }
  return new TetLocator(mesh).locate(queries);
}
