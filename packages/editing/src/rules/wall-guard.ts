import type { EditableMesh, Surface } from '@tetkit/core';
import { pickRows } from '@tetkit/core/internal';
import type { FieldFunction } from '@tetkit/fields';
import { buildBvh, sampleWitnesses, SurfaceEnvelope } from '@tetkit/surface';
import type { Walls } from '../constraints/walls.js';
import { EnvelopeGuard, TOLERANCE_MULTIPLES } from '../guards/envelope-guard.js';
import { errorOnField, onField } from '../guards/field-guard.js';
import { OPEN_GUARD, type Guard } from '../guards/guard.js';
import { gapTolerances } from './gap-tolerances.js';

/** Beside the narrowest gap, a boundary may still move by this share of the tolerance. With less, its tets could not be mended. */
const LEAST_SHARE_AT_GAP = 1 / 16;

/** What some walls are held to, in the coordinates of the open mesh. */
export interface WallTolerance {
  epsilon: number;
  field?: FieldFunction;
}

/**
 * The guard that keeps some of a mesh's walls within a tolerance of where they are now.
 * @param chosen - Their numbers among all the `walls`.
 */
export function guardWalls(
  mesh: EditableMesh,
  walls: Walls,
  chosen: Int32Array,
  curves: Surface,
  { epsilon: given, field }: WallTolerance,
): Guard {
  if (given === Infinity) return OPEN_GUARD;
  const own = { points: walls.points, triangles: pickRows(walls.triangles, 3, chosen) };
  const epsilon = field ? given + errorOnField(own, field) : given;
  const ownBvh = buildBvh(own);

  // Tets keep an inner wall from crossing others. Nothing lies in front of the boundary, so it gets less room at a gap.
  const isInner = (wall: number): boolean =>
    mesh.isSolid(mesh.opposite[walls.halfFaces[wall]] >> 2);
  const tolerances = new Float64Array(chosen.length).fill(TOLERANCE_MULTIPLES.envelope * epsilon);
  if (!chosen.every(isInner)) {
    const bvh = chosen.length === walls.halfFaces.length ? ownBvh : buildBvh(walls);
    const safe = gapTolerances(walls, bvh, epsilon, LEAST_SHARE_AT_GAP * epsilon);
    chosen.forEach((wall, n) => {
      if (!isInner(wall)) tolerances[n] = TOLERANCE_MULTIPLES.envelope * safe[wall];
    });
  }

  const guard = new EnvelopeGuard({
    envelope: new SurfaceEnvelope(own, tolerances, { bvh: ownBvh }),
    curves,
    witnesses: sampleWitnesses(own, epsilon),
    witnessTolerance: TOLERANCE_MULTIPLES.witnesses * epsilon,
    walls: own,
    wallsBvh: ownBvh,
  });
  return field ? onField(guard, field, epsilon) : guard;
}
