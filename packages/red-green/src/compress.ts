import type { TaskOptions, TetMesh } from '@tetkit/core';
import { checkpoint, IntList } from '@tetkit/core/internal';
import { levelSetAt, type LevelSet } from '@tetkit/fields';
import {
  applyRules,
  Distortion,
  INNER,
  Mover,
  Newton,
  open,
  PatternSearch,
  separateBoundary,
  type Workpiece,
} from '@tetkit/smoothing/internal';
import { NeoHookean, Springs } from './elastic.js';
import { Soundness, type Limits } from './soundness.js';

/** The ways to fit the candidate mesh to the surface. */
export const COMPRESSIONS = ['optimise', 'springs', 'neo-hookean'] as const;

/** The name of one. */
export type Compression = (typeof COMPRESSIONS)[number];

export const limitsOf = (compression: Compression): Limits =>
  compression === 'optimise'
    ? { dihedral: [16, 150], aspectRatio: 6 }
    : { dihedral: [13, 156], aspectRatio: 8 };

/** Boundary nodes go a third of the way in the first sweeps, and then all of it (Bridson et al., section 8). */
const GENTLE_SWEEPS = 5;
const SWEEPS = 16;
/** The layers of inner nodes that follow the boundary. */
const LAYERS = 3;
/** Ratings just above the limit, and that below which a node is searched a better place for. */
const AT_LIMIT = 1.0001;
const NEAR_LIMIT = 1.35;

/** The boundary nodes, then their inner neighbours, and so on. */
function nodesByDepth({ mesh, kinds }: Workpiece): number[] {
  const seen = kinds.map((kind) => Number(kind > INNER));
  const order = [...seen.keys()].filter((v) => seen[v]);
  const star = new IntList();
  for (let layer = 0, at = 0; layer < LAYERS; layer++) {
    for (const end = order.length; at < end; at++) {
      for (let n = 0, { data, length } = mesh.star(order[at], star); n < 3 * length; n++) {
        const v = mesh.tets[data[(n / 3) | 0] ^ (1 + (n % 3))];
        if (v >= 0 && seen[v] === 0) seen[v] = Math.min(1, order.push(v));
      }
    }
  }
  return order;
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
  const opened = open(candidate, new Soundness(limitsOf(compression)), options, false);
  const { work, scale } = opened;
  const { points } = work.mesh;
  applyRules(opened, { epsilon: Infinity, creaseAngle: 180 });
  const mover = new Mover(work);
  const { star } = mover;
  const order = nodesByDepth(work);
  const step = new Float64Array(3);
  const search = new PatternSearch();
  const stepper =
    compression === 'optimise'
      ? new Newton(new Distortion(), 1, 0.003)
      : new (compression === 'springs' ? Springs : NeoHookean)(points.slice());
  const triedAt = new Int32Array(work.mesh.vertexCount);
  const least = 0.02 * set.spacing[0] * scale;
  for (let sweep = 0; sweep < SWEEPS; sweep++, order.reverse()) {
    checkpoint(options, 'compressing', sweep / SWEEPS);
    for (const v of order) {
      const distance =
        work.kinds[v] > INNER
          ? scale *
            levelSetAt(
              set,
              points[3 * v] / scale,
              points[3 * v + 1] / scale,
              points[3 * v + 2] / scale,
            )
          : 0;
      if (triedAt[v] >= work.changedAt[v] && Math.abs(distance) <= least) continue;
      triedAt[v] = work.clock;
      if (sweep < SWEEPS - 2) {
        mover.smooth(v, stepper, compression === 'optimise' ? NEAR_LIMIT : AT_LIMIT);
      }
      if (
        compression === 'optimise' &&
        sweep >= GENTLE_SWEEPS - 1 &&
        star.gather(v).worst < NEAR_LIMIT
      ) {
        mover.smooth(v, search, Infinity);
      }
      if (Math.abs(distance) <= least || star.gather(v).findFreedom() !== 2) continue;
      const reach = star.measure().radius() / 2;
      const left =
        scale *
        levelSetAt(
          set,
          points[3 * v] / scale,
          points[3 * v + 1] / scale,
          points[3 * v + 2] / scale,
        );
      for (let k = 0; k < 3; k++) {
        step[k] =
          -Math.max(-reach, Math.min(reach, sweep < GENTLE_SWEEPS ? left / 3 : left)) *
          star.axis[k];
      }
      mover.advance(step, Math.min(star.worst, AT_LIMIT));
    }
  }
  if (separateBoundary(work, AT_LIMIT, search).length > 0) {
    options.onWarning?.({
      code: 'boundary-crosses',
      message:
        'the boundary passes through itself in a narrow gap; use a smaller size or more levels',
    });
  }
  return { points: candidate.points.map((_, at) => points[at] / scale), tets: opened.input.tets };
}
