import type { IntList, TaskOptions, TetMesh } from '@tetkit/core';
import { checkpoint, crossOf, dot3, normalize3, sequence } from '@tetkit/core/internal';
import {
  Editor,
  movedMesh,
  Mover,
  OPEN_GUARD,
  openMesh,
  Star,
  TetShape,
  Turns,
  VertexKind,
  type Guard,
  type Stepper,
} from '@tetkit/editing';
import { amipsStepper, separateBoundary, stepperOf, untangleInPlace } from '@tetkit/smoothing';
import type { SurfaceEnvelope } from '@tetkit/surface';

/** The effort and thresholds of relaxing a mesh. Ratings are volume-length ratios. The values were found by trial. */
const RELAXING = {
  /** The sweeps in which boundary nodes first slide. Most tangles go in those, and the rest need wider sweeps anyway. */
  slidingSweeps: 6,
  /** The sweeps for the worst tets once no tet is inverted. */
  worstSweeps: 12,
  /** The last sweeps, for the mean. It rises slowly, as changes spread one edge in each. */
  meanSweeps: 60,
  /** Those may not take a tet below this rating. Higher protects the worst tets, and holds the mean back. */
  floor: 0.1,
  /** Their steps are this many times Newton's. Going too far spreads a change in fewer sweeps, and is stable below 2. */
  overshoot: 1.8,
  /** How many tolerances smoothing may take the middle of a face from the surface. With less, few nodes on a curved part could slide. */
  drift: 2,
  /** A face whose cosine to its node's normal is below this is folded. A true crease of the solid stays above it. */
  foldCosine: -0.3,
  /** The most rounds spent on folds. One that is left then needs refining, not smoothing. */
  unfoldingRounds: 40,
} as const;

/** Escobar's objective, which weighs the worst tets most, and untangles. */
function forWorstTets(): Stepper {
  return amipsStepper({ iterations: 2, leastGain: 1e-3 });
}

/** The plain sum of the distortions, with steps that overshoot. */
function forMean(): Stepper {
  const newton = amipsStepper({ power: 1, iterations: 1, leastGain: 1e-4 });
  return {
    findStep(star, step) {
      const moves = newton.findStep(star, step);
      for (let k = 0; k < 3; k++) step[k] *= RELAXING.overshoot;
      return moves;
    },
  };
}

/** Sweeps over the nodes round which something has changed, the newest first. */
function sweep(
  editor: Editor,
  stepper: Stepper,
  sweeps: number,
  floor: number,
  options: TaskOptions,
): void {
  const mover = new Mover(editor);
  const turns = new Turns();
  for (let round = 0; round < sweeps; round++) {
    checkpoint(options, 'smoothing', round / sweeps);
    for (let v = editor.mesh.vertexCount - 1; v >= 0; v--) {
      if (turns.take(v, editor.changedAt[v], editor.clock)) mover.smooth(v, stepper, floor);
    }
  }
}

/** Escobar's sweeps over the inner nodes, in place, so that the next bisections start from a good mesh. */
export function relaxInside(mesh: TetMesh, sweeps: number): void {
  const open = openMesh(mesh, { fixedBoundary: true, creaseAngle: 180, normalize: true });
  const editor = new Editor({ ...open, metric: new TetShape({ angles: false }) });
  sweep(editor, forWorstTets(), sweeps, 0, {});
  mesh.points.set(movedMesh(open, 'carried').points);
}

/** The sum of some faces' normals, and then the normal of one. */
const normals = /* @__PURE__ */ new Float64Array(6);

/** Whether one of the faces round a vertex is turned against the others. Positive tets do not rule that out. */
function isFolded(points: Float64Array, { data, length }: IntList): boolean {
  normals.fill(0);
  for (let at = 0; at < length; at += 4) {
    crossOf(points, data[at], data[at + 1], data[at + 2], normals, 3);
    for (let k = 0; k < 3; k++) normals[k] += normals[3 + k];
  }
  normalize3(normals);
  for (let at = 0; at < length; at += 4) {
    const size = crossOf(points, data[at], data[at + 1], data[at + 2], normals, 3);
    if (dot3(normals, 0, normals, 3) < RELAXING.foldCosine * size) return true;
  }
  return false;
}

/** A guard that puts boundary nodes on a surface, whose coordinates are the editor's over `scale`. */
function slidingOn(surface: SurfaceEnvelope, scale: number): Guard {
  return {
    ...OPEN_GUARD,
    project(point) {
      for (let k = 0; k < 3; k++) point[k] /= scale;
      surface.project(point);
      for (let k = 0; k < 3; k++) point[k] *= scale;
      return true;
    },
  };
}

/** The same, but faces may neither fold nor drift. Left free, nodes would drift away from thin limbs, whose two sides would then cross. */
function slidingNear(surface: SurfaceEnvelope, scale: number): Guard {
  const middle = new Float64Array(3);
  return {
    ...slidingOn(surface, scale),
    admitsFaces(points, _, faces) {
      if (isFolded(points, faces)) return false;
      const { data, length } = faces;
      for (let at = 0; at < length; at += 4) {
        for (let k = 0; k < 3; k++) {
          const sum =
            points[3 * data[at] + k] + points[3 * data[at + 1] + k] + points[3 * data[at + 2] + k];
          middle[k] = sum / (3 * scale);
        }
        if (surface.nearest(middle, RELAXING.drift * surface.reach) < 0) return false;
      }
      return true;
    },
  };
}

/** Spreads out the nodes at folds of the boundary, and returns those at which a fold stays. */
function unfold(editor: Editor): number[] {
  const { mesh, constraints } = editor;
  const mover = new Mover(editor, { mayFold: true });
  const { star } = mover;
  const laplace = stepperOf('laplace');
  const amips = forWorstTets();
  const isOnBoundary = (v: number): boolean => constraints.kinds[v] > VertexKind.inner;
  const hasFold = (v: number): boolean =>
    isOnBoundary(v) && isFolded(mesh.points, star.gather(v).walls);

  let folded = [...sequence(mesh.vertexCount)].filter(hasFold);
  for (let round = 0; round < RELAXING.unfoldingRounds && folded.length > 0; round++) {
    const near = [...new Set(folded.flatMap((v) => [v, ...star.gather(v).neighbours()]))];
    for (const v of near) mover.smooth(v, isOnBoundary(v) ? laplace : amips, 0);
    folded = near.filter(hasFold);
  }
  return folded;
}

/** One tet at each of some boundary nodes. */
function tetsAt(editor: Editor, nodes: number[]): Int32Array {
  const star = new Star(editor);
  return Int32Array.from(
    nodes,
    (v) =>
      star
        .gather(v)
        .tets()
        .filter((t) => editor.isSolid(t))[0],
  );
}

/** Untangles, unfolds, smooths and separates in turn. Stops at the first step that fails, and returns the tets at which it did. */
function relax(editor: Editor, strictGuard: Guard, options: TaskOptions): Int32Array {
  const { onProgress, signal } = options;
  sweep(editor, forWorstTets(), RELAXING.slidingSweeps, 0, options);
  const inverted = untangleInPlace(editor, { movesRegions: false, onProgress, signal });
  if (inverted.length > 0) return inverted;
  const folded = unfold(editor);
  if (folded.length > 0) return tetsAt(editor, folded);

  const strict = editor.with({ guard: strictGuard });
  sweep(strict, forWorstTets(), RELAXING.worstSweeps, 0, options);
  sweep(strict, forMean(), RELAXING.meanSweeps, RELAXING.floor, options);
  return tetsAt(editor, separateBoundary(editor, RELAXING.floor / 2, forWorstTets()));
}

/** Untangles and smooths a copy, with its boundary nodes sliding on a surface. Returns its points, and the tets that stay inverted or folded over. */
export function relaxAll(
  mesh: TetMesh,
  surface: SurfaceEnvelope,
  options: TaskOptions,
): { points: Float64Array; inverted: Int32Array } {
  const open = openMesh(mesh, { epsilon: Infinity, creaseAngle: 180, normalize: true });
  const guard = slidingOn(surface, open.scale);
  const editor = new Editor({ ...open, guard, metric: new TetShape({ angles: false }) });
  const inverted = relax(editor, slidingNear(surface, open.scale), options);
  return { points: movedMesh(open, 'carried').points, inverted };
}
