import type { TaskOptions, TetMesh } from '@tetkit/core';
import {
  checkpoint,
  crossOf,
  dot3,
  normalize3,
  sequence,
  type IntList,
} from '@tetkit/core/internal';
import {
  applyRules,
  Distortion,
  INNER,
  invertedTets,
  Laplace,
  Mover,
  Newton,
  open,
  OpenGuard,
  separateBoundary,
  Star,
  TetShape,
  untangleWorkpiece,
  type Stepper,
  type Workpiece,
} from '@tetkit/smoothing/internal';
import type { SurfaceEnvelope } from '@tetkit/surface';

const SLIDING_SWEEPS = 6;
const FINAL_SWEEPS = 60;
/** Smoothing for the mean may not take a tet below this volume-length ratio. */
const FLOOR = 0.1;
/** How many tolerances smoothing may take the middle of a face from the surface. */
const DRIFT = 2;
/** The cosine to a node's normal below which a face is folded, and the rounds spent on those. */
const AGAINST = -0.3;
const UNFOLDINGS = 40;
/** Steps that go too far spread a change through the mesh in fewer sweeps. */
const OVERSHOOT = 1.8;

function sweep(work: Workpiece, sweeps: number, floor: number, options: TaskOptions): void {
  const mover = new Mover(work);
  const newton = new Newton(
    new Distortion(floor > 0 ? 1 : 2),
    floor > 0 ? 1 : 2,
    floor > 0 ? 1e-4 : 1e-3,
  );
  const triedAt = new Int32Array(work.mesh.vertexCount);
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

/** Untangles and smooths a copy, with its boundary nodes sliding on a surface. Returns its points, and the tets that stay inverted or folded over. */
export function relaxAll(
  mesh: TetMesh,
  surface: SurfaceEnvelope,
  options: TaskOptions,
): { points: Float64Array; inverted: Int32Array } {
  const opened = open(mesh, new TetShape(false), {}, false);
  const { work, scale } = opened;
  const guard = new OpenGuard();
  applyRules(opened, { epsilon: Infinity, creaseAngle: 180 });
  guard.project = (point) => {
    for (let k = 0; k < 3; k++) point[k] /= scale;
    surface.project(point);
    for (let k = 0; k < 3; k++) point[k] *= scale;
    return true;
  };
  work.guard = guard;
  sweep(work, SLIDING_SWEEPS, 0, options);
  let knots = untangleWorkpiece(work, options, 0) === 0 ? unfold(work) : invertedTets(work);
  if (knots.length === 0) {
    // Left free, nodes would drift away from thin limbs, whose two sides would then cross.
    const middle = new Float64Array(3);
    const staysNear = (points: Float64Array, { data, length }: IntList): boolean => {
      for (let at = 0; at < length; at += 4) {
        for (let k = 0; k < 3; k++) {
          middle[k] =
            (points[3 * data[at] + k] +
              points[3 * data[at + 1] + k] +
              points[3 * data[at + 2] + k]) /
            (3 * scale);
        }
        if (surface.nearest(middle, DRIFT * surface.reach) < 0) return false;
      }
      return true;
    };
    guard.admits = (points, _, faces) => foldOf(points, faces) < 0 && staysNear(points, faces);
    sweep(work, 2 * SLIDING_SWEEPS, 0, options);
    sweep(work, FINAL_SWEEPS, FLOOR, options);
    guard.admits = () => true;
    knots = Int32Array.from(
      separateBoundary(work, FLOOR / 2, new Newton(new Distortion(), 2, 1e-3)),
      (v) => solidAt(new Star(work), v),
    );
  }
  return { points: mesh.points.map((_, at) => work.mesh.points[at] / scale), inverted: knots };
}

const normals = /* @__PURE__ */ new Float64Array(6);

/** The place of a face round a vertex that is turned against the others, or -1. Positive tets do not rule that out. */
function foldOf(points: Float64Array, { data, length }: IntList): number {
  normals.fill(0);
  for (let at = 0; at < length; at += 4) {
    crossOf(points, data[at], data[at + 1], data[at + 2], normals, 3);
    for (let k = 0; k < 3; k++) normals[k] += normals[3 + k];
  }
  normalize3(normals);
  for (let at = 0; at < length; at += 4) {
    if (
      AGAINST * crossOf(points, data[at], data[at + 1], data[at + 2], normals, 3) >
      dot3(normals, 0, normals, 3)
    ) {
      return at;
    }
  }
  return -1;
}

/** Spreads out the nodes at folds of the boundary, and returns a tet at each fold that stays. */
function unfold(work: Workpiece): Int32Array {
  const mover = new Mover(work);
  const { star } = mover;
  const laplace = new Laplace();
  const newton = new Newton(new Distortion(), 2, 1e-3);
  const isFolded = (v: number): boolean =>
    work.kinds[v] > INNER && foldOf(work.mesh.points, star.gather(v).walls) >= 0;
  let folded = [...sequence(work.mesh.vertexCount)].filter(isFolded);
  // The mover's own check would refuse to turn a folded face back.
  work.tangled = true;
  for (let round = 0; round < UNFOLDINGS && folded.length > 0; round++) {
    const near = [
      ...new Set(
        folded.flatMap((v) => [
          v,
          ...star
            .gather(v)
            .link.data.subarray(0, star.link.length)
            .filter((other, at) => (at & 3) < 3 && other >= 0),
        ]),
      ),
    ];
    for (const v of near) mover.smooth(v, work.kinds[v] > INNER ? laplace : newton, 0);
    folded = near.filter(isFolded);
  }
  work.tangled = false;
  return Int32Array.from(folded, (v) => solidAt(star, v));
}

function solidAt(star: Star, v: number): number {
  const { data, length } = star.gather(v).link;
  return data
    .subarray(0, length)
    .find((t, at) => (at & 3) === 3 && star.work.mesh.isSolid(t)) as number;
}
