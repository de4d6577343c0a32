import { pickRows } from '../mesh/attributes.js';
import { findCoincidentPoints } from '../geometry/coincident.js';
import { TetkitError } from '../tasks/errors.js';
import { sequence } from '../collections/growable.js';
import { pairFaces, unpairedFaces } from '../topology/half-faces.js';
import type { HybridMesh } from '../mesh/mesh.js';
import { describeNonConforming, findNonConformingFaces } from './nonconforming.js';
import { checkpoint, type TaskOptions } from '../tasks/progress.js';

/** Throws `bad-mesh` if cells meet in part of a face, and warns if they meet without sharing their points. */
export function requireConforming(
  mesh: HybridMesh,
  options: TaskOptions,
  table = pairFaces(mesh),
): void {
  checkpoint(options, 'checking', 0);
  const boundary = unpairedFaces(mesh, table);
  const faults = findNonConformingFaces(boundary);
  if (faults.length > 0) {
    const more = faults.length > 1 ? `, and ${faults.length - 1} more faces are like it` : '';
    throw new TetkitError(
      'bad-mesh',
      `the mesh is not conforming: ${describeNonConforming(faults[0])}${more}; mend it, or turn the check off and accept cracks`,
    );
  }
  const onBoundary = new Uint8Array(mesh.points.length / 3);
  for (const v of boundary.faces.cells) onBoundary[v] = 1;
  const outer = sequence(onBoundary.length).filter((v) => onBoundary[v]);
  const first = findCoincidentPoints(pickRows(mesh.points, 3, outer));
  const repeated = outer.filter((_, n) => first[n] !== n);
  if (repeated.length === 0) return;
  options.onWarning?.({
    code: 'coincident-points',
    message: `${repeated.length} points coincide with others, the first being point ${repeated[0]}, so the cells there are not joined; weld the mesh unless that is meant`,
  });
}
