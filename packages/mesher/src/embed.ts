import { TetkitError, type TetMesh } from '@tetkit/core';
import { requireWellFormed } from '@tetkit/core/internal';
import { locateAll } from '@tetkit/smoothing/internal';

/** Where some points are in a tet mesh. */
export interface Embedding {
  /** The tet of each point: the one that holds it, or for a point outside one that is near. */
  tets: Int32Array;
  /** Four barycentric weights for each point. They add up to 1, and some are negative for a point outside. */
  weights: Float64Array;
}

/**
 * Ties points, such as those of a surface that is drawn, to a mesh that is simulated. Each is then the
 * weighted sum of its tet's vertices, wherever those go.
 */
export function embed(mesh: TetMesh, points: ArrayLike<number>): Embedding {
  const queries = Float64Array.from(points);
  if (requireWellFormed(mesh).tets.length === 0) {
    throw new TetkitError('no-volume', 'the mesh has no tets');
  }
  if (queries.length % 3 !== 0 || !queries.every(Number.isFinite)) {
    throw new TetkitError('bad-mesh', 'the points must be finite, with three coordinates each');
  }
  return locateAll(mesh, queries);
}
