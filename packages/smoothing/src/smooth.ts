import { TetkitError, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, requireChoice, sequence } from '@tetkit/core/internal';
import { Distortion } from './movers/distortion.js';
import { Laplace } from './movers/laplace.js';
import { Mover, type Stepper } from './movers/mover.js';
import { Newton } from './movers/newton.js';
import { Odt } from './movers/odt.js';
import { PatternSearch } from './movers/pattern-search.js';
import { SmallSines } from './movers/small-sines.js';
import { applyRules, type Rules } from './rules.js';
import { fieldsAt } from './transfer/close.js';
import { open, type Opened } from './transfer/open.js';
import { untangleWorkpiece } from './untangling/untangle-workpiece.js';
import { TetShape } from './workpiece/measures.js';

/** The ways to choose where a vertex goes. */
export const SMOOTHERS = [
  'worst-angle',
  'amips',
  'laplace',
  'odt',
  'b-odt',
  'b-odt-basic',
  'pattern-search',
] as const;

/** The name of a smoother. */
export type Smoother = (typeof SMOOTHERS)[number];

/** Options of {@link smooth}. */
export interface SmoothOptions extends TaskOptions, Rules {
  /** The smoother. Default: `'worst-angle'`. */
  method?: Smoother;
  /** The most sweeps over the vertices. Each visits only those whose surroundings have changed. Default: 10. */
  rounds?: number;
}

/** The result of {@link untangle}. */
export interface Untangled {
  /** The mesh, with the same cells and numbering. */
  mesh: TetMesh;
  /** How many tets are still flat or inverted. */
  inverted: number;
}

/** Angles matter more than needles when a given mesh is improved, since its edges may be long on purpose. */
export const NEEDLE_WEIGHT = 3;
/** A tet with no sine below this, that of 20°, may get worse for the sake of others, down to it. */
const GOOD_ENOUGH = 0.34;

export function stepperOf(method: Smoother): Stepper {
  if (method === 'worst-angle') return new Newton(new SmallSines(NEEDLE_WEIGHT), 3, 0.01);
  if (method === 'amips') return new Newton(new Distortion(), 3, 1e-4);
  if (method === 'pattern-search') return new PatternSearch();
  return method === 'laplace'
    ? new Laplace()
    : new Odt(method === 'odt' ? 'inner' : method === 'b-odt' ? 'features' : 'basic');
}

export function requireRounds(rounds: number): number {
  if (Number.isInteger(rounds) && rounds >= 0) return rounds;
  throw new TetkitError('bad-option', `rounds must be a whole number from 0, not ${rounds}`);
}

/** Sweeps over the vertices whose stars have changed since their last turn. */
export class Sweeper {
  readonly mover: Mover;
  private readonly stepper: Stepper;
  private readonly triedAt: number[] = [];

  constructor({ work }: Opened, method: Smoother) {
    this.mover = new Mover(work);
    // Off the tangent plane the volume would change.
    this.mover.projects = !method.startsWith('b-odt');
    this.stepper = stepperOf(method);
  }

  /** Returns how many moved. The worst tet of the mesh never gets worse. */
  sweep(): number {
    const { work } = this.mover.star;
    const floor = Math.max(GOOD_ENOUGH, work.worst());
    let moved = 0;
    for (let v = 0; v < work.mesh.vertexCount; v++) {
      if (this.triedAt[v] >= work.changedAt[v]) continue;
      this.triedAt[v] = work.clock;
      if (this.mover.smooth(v, this.stepper, floor)) moved++;
    }
    return moved;
  }
}

function currentPoints({ work, input, scale }: Opened): Float64Array {
  return input.points.map((_, at) => work.mesh.points[at] / scale);
}

/**
 * Moves the vertices of a mesh to better places. Cells and numbering stay, point fields are
 * interpolated, and the worst tet never gets worse.
 *
 * @example
 * ```ts
 * const smoother = smooth(mesh, { method: 'b-odt', rounds: 20 });
 * ```
 */
export function smooth(mesh: TetMesh, options: SmoothOptions = {}): TetMesh {
  const method = requireChoice('method', options.method ?? 'worst-angle', SMOOTHERS);
  const rounds = requireRounds(options.rounds ?? 10);
  const opened = open(mesh, new TetShape(true, NEEDLE_WEIGHT), options, false);
  const { input } = opened;
  applyRules(opened, { ...(method.startsWith('b-odt') && { creaseAngle: 180 }), ...options });
  const sweeper = new Sweeper(opened, method);
  for (let round = 0; round < rounds; round++) {
    checkpoint(options, 'smoothing', round / rounds);
    if (sweeper.sweep() === 0) break;
  }
  const points = currentPoints(opened);
  return {
    ...input,
    points,
    ...(input.pointData?.length && {
      pointData: fieldsAt(input, points, sequence(points.length / 3)),
    }),
  };
}

/**
 * Moves vertices until no tet is flat or inverted, smoothing as it goes (Escobar et al. 2009). Fields
 * travel with their points. Unlike elsewhere, the boundary is fixed by default.
 */
export function untangle(mesh: TetMesh, options: TaskOptions & Rules = {}): Untangled {
  const opened = open(mesh, new TetShape(false), options, false);
  applyRules(opened, { ...options, fixedBoundary: options.fixedBoundary ?? true });
  const inverted = untangleWorkpiece(opened.work, options);
  return { mesh: { ...opened.input, points: currentPoints(opened) }, inverted };
}
