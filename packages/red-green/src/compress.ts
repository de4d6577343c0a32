import { IntList, type TaskOptions, type TetMesh } from '@tetkit/core';
import { checkpoint, sequence } from '@tetkit/core/internal';
import { Editor, movedMesh, Mover, openMesh, VertexKind, type Stepper } from '@tetkit/editing';
import { levelSetAt, type LevelSet } from '@tetkit/fields';
import { amipsStepper, separateBoundary, stepperOf } from '@tetkit/smoothing';
import { NeoHookean, Springs } from './elastic.js';
import { Soundness, type Limits } from './soundness.js';

/** The ways to fit the candidate mesh to the surface. */
export const COMPRESSIONS = ['optimise', 'springs', 'neo-hookean'] as const;

/** The name of one. */
export type Compression = (typeof COMPRESSIONS)[number];

/** The limits that each way keeps. The elastic ones do not aim at angles, and need more room to reach the surface. */
export const limitsOf = (compression: Compression): Limits =>
  compression === 'optimise'
    ? { dihedral: [16, 150], aspectRatio: 6 }
    : { dihedral: [13, 156], aspectRatio: 8 };

/** The effort of compressing. A rating of 1 is at a limit. Values with no other source were found by trial. */
const COMPRESSING = {
  /** The sweeps in all. Nodes that a limit holds back gain a little in each. */
  sweeps: 16,
  /** In the first so many, boundary nodes go only a third of the way, so that the inner ones can follow (Bridson et al., section 8). */
  gentleSweeps: 5,
  /** In the last so many, nothing is smoothed, since that would take boundary nodes off the surface again. */
  finalSweeps: 2,
  /** The layers of inner nodes that follow the boundary. Deeper ones would hardly move, and keep their perfect shapes. */
  layers: 3,
  /** A node this share of a cell from the surface is on it. The level set is no more exact than that. */
  nearEnough: 0.02,
  /** No move takes a rating below this. The margin covers rounding. */
  atLimit: 1.0001,
  /** Smoothing keeps ratings above this, and a node below it is searched a better place for. That leaves room for the next step to the surface. */
  nearLimit: 1.35,
  /** The share of AMIPS that a move must gain. Smaller gains wake the neighbours for nothing. */
  leastGain: 0.003,
} as const;

/** The boundary nodes, then their inner neighbours, and so on. */
function nodesByDepth(editor: Editor): number[] {
  const { mesh, constraints } = editor;
  const order = [...sequence(mesh.vertexCount)].filter(
    (v) => constraints.kinds[v] > VertexKind.inner,
  );
  const isListed = new Uint8Array(mesh.vertexCount);
  for (const v of order) isListed[v] = 1;
  const star = new IntList();
  let start = 0;
  for (let layer = 0; layer < COMPRESSING.layers; layer++) {
    const end = order.length;
    for (let at = start; at < end; at++) {
      const { data, length } = mesh.star(order[at], star);
      for (let n = 0; n < length; n++) {
        for (let k = 1; k < 4; k++) {
          const v = mesh.tets[data[n] ^ k];
          if (v < 0 || isListed[v]) continue;
          isListed[v] = 1;
          order.push(v);
        }
      }
    }
    start = end;
  }
  return order;
}

/** What lets the nodes give way, with the mesh as it now is as the shape at rest. */
function relaxerFor(compression: Compression, points: Float64Array): Stepper {
  if (compression === 'springs') return new Springs(points.slice());
  if (compression === 'neo-hookean') return new NeoHookean(points.slice());
  return amipsStepper({ iterations: 1, leastGain: COMPRESSING.leastGain });
}

/** Gives each node its turn in a sweep: it gives way to its neighbours, and if on the boundary steps towards the surface. */
class Compressor {
  private readonly editor: Editor;
  private readonly set: LevelSet;
  private readonly scale: number;
  private readonly optimises: boolean;
  private readonly mover: Mover;
  private readonly relaxer: Stepper;
  private readonly search = stepperOf('pattern-search');
  private readonly triedAt: Int32Array;
  private readonly step = new Float64Array(3);

  /** @param scale - What the editor's coordinates are, as a multiple of the level set's. */
  constructor(editor: Editor, set: LevelSet, scale: number, compression: Compression) {
    this.editor = editor;
    this.set = set;
    this.scale = scale;
    this.optimises = compression === 'optimise';
    this.mover = new Mover(editor);
    this.relaxer = relaxerFor(compression, editor.mesh.points);
    this.triedAt = new Int32Array(editor.mesh.vertexCount);
  }

  treat(v: number, sweep: number): void {
    const { editor, mover, optimises } = this;
    const { sweeps, gentleSweeps, finalSweeps, atLimit, nearLimit } = COMPRESSING;
    const isOffSurface = this.isOffSurface(v);
    if (!isOffSurface && this.triedAt[v] >= editor.changedAt[v]) return;
    this.triedAt[v] = editor.clock;

    if (sweep < sweeps - finalSweeps) {
      mover.smooth(v, this.relaxer, optimises ? nearLimit : atLimit);
    }
    if (optimises && sweep >= gentleSweeps - 1 && mover.star.gather(v).worst < nearLimit) {
      mover.smooth(v, this.search, Infinity);
    }
    if (isOffSurface) this.stepToSurface(v, sweep < gentleSweeps);
  }

  private distanceAt(v: number): number {
    const { scale } = this;
    const { points } = this.editor.mesh;
    const x = points[3 * v] / scale;
    const y = points[3 * v + 1] / scale;
    const z = points[3 * v + 2] / scale;
    return scale * levelSetAt(this.set, x, y, z);
  }

  private isOffSurface(v: number): boolean {
    if (this.editor.constraints.kinds[v] === VertexKind.inner) return false;
    return Math.abs(this.distanceAt(v)) > COMPRESSING.nearEnough * this.set.spacing[0] * this.scale;
  }

  /** Moves a node along its normal, by at most half its edges. */
  private stepToSurface(v: number, isGentle: boolean): void {
    const { mover, step } = this;
    const { star } = mover;
    if (star.gather(v).findFreedom() !== 2) return;
    const reach = star.measure().radius() / 2;
    const distance = this.distanceAt(v);
    const wanted = isGentle ? distance / 3 : distance;
    const length = Math.max(-reach, Math.min(reach, wanted));
    for (let k = 0; k < 3; k++) step[k] = -length * star.axis[k];
    mover.advance(step, Math.min(star.worst, COMPRESSING.atLimit));
  }
}

/**
 * Drives the boundary to the zero set along the mesh's own normals, while the other nodes give way. No move passes
 * the limits, so where the surface is too fine for the mesh, it is the fit that yields and not the tets.
 */
export function compress(
  candidate: TetMesh,
  set: LevelSet,
  compression: Compression,
  options: TaskOptions,
): TetMesh {
  const { onWarning } = options;
  const open = openMesh(candidate, {
    epsilon: Infinity,
    creaseAngle: 180,
    normalize: true,
    onWarning,
  });
  const editor = new Editor({ ...open, metric: new Soundness(limitsOf(compression)) });
  const compressor = new Compressor(editor, set, open.scale, compression);
  const order = nodesByDepth(editor);
  for (let sweep = 0; sweep < COMPRESSING.sweeps; sweep++) {
    checkpoint(options, 'compressing', sweep / COMPRESSING.sweeps);
    for (const v of order) compressor.treat(v, sweep);
    order.reverse();
  }
  if (separateBoundary(editor, COMPRESSING.atLimit, stepperOf('pattern-search')).length > 0) {
    options.onWarning?.({
      code: 'boundary-crosses',
      message:
        'the boundary passes through itself in a narrow gap; use a smaller size or more levels',
    });
  }
  const { points, tets } = movedMesh(open, 'carried');
  return { points, tets };
}
