import type { TaskOptions, TetMesh } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import {
  applyRules,
  Distortion,
  invertedTets,
  Mover,
  Newton,
  open,
  OpenGuard,
  TetShape,
  untangleWorkpiece,
  type Stepper,
  type Workpiece,
} from '@tetkit/smoothing/internal';
import type { LayerQueries } from '@tetkit/surface/internal';

const SLIDING_SWEEPS = 6,
  FINAL_SWEEPS = 100;
/** Smoothing for the mean may not take a tet below this volume-length ratio. */
const FLOOR = 0.1;
/** Steps that go too far spread a change through the mesh in fewer sweeps. */
const OVERSHOOT = 1.8;

function sweep(work: Workpiece, sweeps: number, floor: number, options: TaskOptions): void {
  const mover = new Mover(work),
    newton = new Newton(
      new Distortion(floor > 0 ? 1 : 2),
      floor > 0 ? 1 : 2,
      floor > 0 ? 1e-4 : 1e-3,
    ),
    triedAt = new Int32Array(work.mesh.vertexCount);
  const stepper: Stepper = {
    propose(star, step) {
      const moves = newton.propose(star, step);
      for (let k = 0; k < 3 && floor > 0; k++) step[k] *= OVERSHOOT;
      return moves;
    },
  };
  for (let round = 0; round < sweeps; round++) {
    checkpoint(options, 'smoothing', round / sweeps);
    for (let v = triedAt.length - 1; v >= 0; v--) {
      if (triedAt[v] >= work.changedAt[v]) continue;
      triedAt[v] = work.clock;
      mover.smooth(v, stepper, floor);
    }
  }
}

/** Escobar's sweeps over the inner nodes, in place, so that the next bisections start from a good mesh. */
export function relaxInside(mesh: TetMesh, onBoundary: Uint8Array, sweeps: number): void {
  const { work, scale } = open(mesh, new TetShape(false), {}, false);
  work.kinds.set(onBoundary);
  sweep(work, sweeps, 0, {});
  for (let at = 0; at < mesh.points.length; at++) mesh.points[at] = work.mesh.points[at] / scale;
}

/** Untangles and smooths a copy, with its boundary nodes sliding on a surface. Returns its points, and the tets that stay inverted. */
export function relaxAll(
  mesh: TetMesh,
  surface: LayerQueries,
  options: TaskOptions,
): { points: Float64Array; inverted: Int32Array } {
  const opened = open(mesh, new TetShape(false), {}, false),
    { work, scale } = opened,
    guard = new OpenGuard();
  applyRules(opened, { epsilon: Infinity, creaseAngle: 180 });
  guard.project = (point) => {
    for (let k = 0; k < 3; k++) point[k] /= scale;
    surface.project(point);
    for (let k = 0; k < 3; k++) point[k] *= scale;
    return true;
  };
  work.guard = guard;
  sweep(work, SLIDING_SWEEPS, 0, options);
  if (untangleWorkpiece(work, options, 0) === 0) {
    sweep(work, 2 * SLIDING_SWEEPS, 0, options);
    sweep(work, FINAL_SWEEPS, FLOOR, options);
  }
  return {
    points: mesh.points.map((_, at) => work.mesh.points[at] / scale),
    inverted: invertedTets(work),
  };
}
