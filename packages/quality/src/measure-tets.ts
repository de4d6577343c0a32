import { standardMesh, type TetMeshLike } from '@tetkit/core';
import { requireChoice, requireWellFormed } from '@tetkit/core/internal';
import { MEASURES, type Measure } from './measures.js';
import { TetGeometry } from './tet-geometry.js';

/**
 * A measure of every tet: `MEASURES[measure].perTet` values each. Dihedral angles are in the order
 * of the edges 01, 02, 03, 12, 13, 23; plane angles come face by face, and solid angles by vertex.
 *
 * @example
 * ```ts
 * import { measureTets } from '@tetkit/quality';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * console.log(measureTets(mesh, 'dihedral').map(Math.round).join(' ')); // 90 90 90 55 55 55
 * ```
 */
export function measureTets(given: TetMeshLike, measure: Measure): Float64Array {
  const mesh = standardMesh(given);
  const { perTet } =
    MEASURES[requireChoice('measure', measure, Object.keys(MEASURES) as Measure[])];
  const count = requireWellFormed(mesh).tets.length / 4;
  const result = new Float64Array(perTet * count);
  const geometry = new TetGeometry();
  const values = new Float64Array(perTet);
  for (let t = 0; t < count; t++) {
    geometry.load(mesh, t);
    geometry.measure(measure, values);
    for (let k = 0; k < perTet; k++) result[perTet * t + k] = values[k];
  }
  return result;
}
