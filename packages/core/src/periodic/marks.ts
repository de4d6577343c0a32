import type { HybridMeshLike, TetMeshLike } from '../mesh/mesh-like.js';
import type { HybridMesh, PointAttributes, TetMesh } from '../mesh/mesh.js';
import { TetkitError } from '../tasks/errors.js';
import type { WarningOptions } from '../tasks/progress.js';
import { findPeriodicSides, type PeriodicAxes, type PeriodicSides } from './find-pairs.js';

/** The names of the point fields and point sets that say that a mesh is periodic. */
const MARK = /^periodic_([xyz])(_min|_max)?$/i;

/**
 * The axes along which a mesh is marked as periodic: by a point field `periodic_x`, a point set `periodic_x_min`, and so on.
 *
 * @example
 * ```ts
 * import { findPeriodicSides, hybridBlock, markPeriodic, periodicAxesOf } from '@tetkit/core';
 *
 * const block = hybridBlock(2, ['hexahedron']);
 * const cell = markPeriodic(block, findPeriodicSides(block, 'xy'));
 * console.log(periodicAxesOf(block), periodicAxesOf(cell)); // undefined xy
 * ```
 */
export function periodicAxesOf(mesh: PointAttributes): PeriodicAxes | undefined {
  const named = [...(mesh.pointData ?? []), ...(mesh.pointSets ?? [])];
  const axes = new Set(named.map(({ name }) => MARK.exec(name)?.[1].toLowerCase() ?? ''));
  const joined = [...axes].sort().join('');
  return joined ? (joined as PeriodicAxes) : undefined;
}

/**
 * A mesh whose only marks of being periodic are a point field for each of these `sides`. The field `periodic_x` holds
 * each point's partner on the opposite side along x, or -1. With no sides, the marks are removed.
 *
 * @example
 * ```ts
 * import { findPeriodicSides, hybridBlock, markPeriodic } from '@tetkit/core';
 *
 * const block = hybridBlock(2, ['hexahedron']);
 * const cell = markPeriodic(block, findPeriodicSides(block, 'xy'));
 * console.log(cell.pointData?.map(({ name }) => name)); // [ 'periodic_x', 'periodic_y' ]
 * ```
 */
export function markPeriodic<M extends TetMesh | HybridMesh>(mesh: M, sides: PeriodicSides[]): M {
  const fields = sides.map(({ axis, pairs }) => {
    const values = new Int32Array(mesh.points.length / 3).fill(-1);
    for (let at = 0; at < pairs.length; at++) values[pairs[at]] = pairs[at ^ 1];
    return { name: `periodic_${'xyz'[axis]}`, components: 1, values };
  });
  const isOwn = ({ name }: { name: string }): boolean => !MARK.test(name);
  const marked = {
    ...mesh,
    pointData: [...(mesh.pointData ?? []).filter(isOwn), ...fields],
    pointSets: mesh.pointSets?.filter(isOwn),
  } as M;
  if (!marked.pointData?.length) delete marked.pointData;
  if (!marked.pointSets?.length) delete marked.pointSets;
  return marked;
}

/**
 * The pairs of a mesh that is marked as periodic, found anew from its points, so that renumbering does no harm.
 * If its sides no longer match there are none, and the warning `pairing-lost` says where.
 *
 * @example
 * ```ts
 * import { findPeriodicSides, hybridBlock, markPeriodic, periodicSidesOf } from '@tetkit/core';
 *
 * const block = hybridBlock(2, ['hexahedron']);
 * const cell = markPeriodic(block, findPeriodicSides(block, 'z'));
 * console.log(periodicSidesOf(cell)[0].translation); // [ 0, 0, 1 ]
 * ```
 */
export function periodicSidesOf(
  mesh: TetMeshLike | HybridMeshLike,
  { onWarning }: WarningOptions = {},
): PeriodicSides[] {
  const axes = periodicAxesOf(mesh);
  try {
    return axes ? findPeriodicSides(mesh, axes) : [];
  } catch (thrown) {
    if (!(thrown instanceof TetkitError && thrown.code === 'bad-mesh')) throw thrown;
    const message = `the periodic pairs were left out, since ${thrown.message}`;
    onWarning?.({ code: 'pairing-lost', message });
    return [];
  }
}
