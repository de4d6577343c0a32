import type { IntList, TaskOptions, TetMesh } from '@tetkit/core';
import { checkpoint, crossOf, dot3, normalize3, pickRows, sequence } from '@tetkit/core/internal';
import {
  combineGuards,
  Editor,
  wallsOf,
  movedMesh,
  Mover,
  openMesh,
  TetShape,
  Turns,
  VertexKind,
  type Stepper,
} from '@tetkit/editing';
import { amipsStepper, separateBoundary, stepperOf, untangleInPlace } from '@tetkit/smoothing';
import { closeGaps } from './close-gaps.js';
import { measureFit, type Fit } from './gaps.js';
import { scaledTarget, slidingGuards, type Target } from './guards.js';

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
  /** A face whose cosine to its node's normal is below this is folded. Only a very sharp crease of the solid is below it too. */
  foldCosine: -0.3,
  /** The most rounds spent on folds. One that is left is a sharp crease, or else is found as a crossing. */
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

/** Spreads out the nodes at folds of the boundary. */
function unfold(editor: Editor): void {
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
}

/** What relaxing has made of a mesh. */
export interface Relaxed extends Fit {
  points: Float64Array;
  /** The nodes of inverted tets, or else those at which the boundary passes through itself. With any, the mesh is not valid. */
  tangled: number[];
}

/** Untangles and then smooths. Returns the nodes of the tets that stay inverted. `lastResort` goes on where `editor` cannot. */
function relax(editor: Editor, lastResort: Editor | undefined, options: TaskOptions): number[] {
  const untangling = {
    movesRegions: false,
    onProgress: options.onProgress,
    signal: options.signal,
  };
  sweep(editor, forWorstTets(), RELAXING.slidingSweeps, 0, options);
  let inverted = untangleInPlace(editor, untangling);
  if (inverted.length > 0 && lastResort) inverted = untangleInPlace(lastResort, untangling);
  if (inverted.length > 0) return [...new Set(pickRows(editor.mesh.tets, 4, inverted))];
  unfold(editor);

  const unfolded = editor.with({
    guard: combineGuards(editor.guard, {
      admitsFaces: (points, _, faces) => !isFolded(points, faces),
    }),
  });
  sweep(unfolded, forWorstTets(), RELAXING.worstSweeps, 0, options);
  sweep(unfolded, forMean(), RELAXING.meanSweeps, RELAXING.floor, options);
  return [];
}

/**
 * Untangles and smooths a copy, with its boundary nodes sliding on a surface within its tolerance, and measures the result.
 * With `mayStray`, they leave the tolerance where the mesh would otherwise stay tangled.
 */
export function relaxAll(
  mesh: TetMesh,
  given: Target,
  mayStray: boolean,
  options: TaskOptions,
): Relaxed {
  const open = openMesh(mesh, { epsilon: Infinity, creaseAngle: 180, normalize: true });
  const target = scaledTarget(given, open.scale);
  const { holding, free } = slidingGuards(target, wallsOf(open.mesh));
  const editor = new Editor({ ...open, guard: holding, metric: new TetShape({ angles: false }) });
  const lastResort = mayStray ? editor.with({ guard: free }) : undefined;
  const inverted = relax(editor, lastResort, options);
  if (inverted.length > 0) return { points: mesh.points, tangled: inverted, astray: [] };

  const floor = RELAXING.floor / 2;
  closeGaps(editor, target, floor);
  let tangled = separateBoundary(editor, floor, forWorstTets());
  if (tangled.length > 0 && lastResort) {
    tangled = separateBoundary(lastResort, floor, forWorstTets());
  }
  const { points } = movedMesh(open, 'carried');
  if (tangled.length > 0) return { points, tangled, astray: [] };
  return {
    points,
    tangled,
    ...measureFit({ points, triangles: wallsOf(open.mesh).triangles }, given),
  };
}
