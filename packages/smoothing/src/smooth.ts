import type { TaskOptions, TetMesh, TetMeshLike, WithLengths } from '@tetkit/core';
import { checkpoint, requireChoice, requireRounds, standardArguments } from '@tetkit/core/internal';
import { Editor, movedMesh, openMesh, TetShape, type Rules } from '@tetkit/editing';
import { keepsVolumes, SMOOTHERS, type Smoother } from './smoothers.js';
import { NEEDLE_WEIGHT } from './steppers/small-sines.js';
import { Sweeper } from './sweeper.js';
import { untangleInPlace } from './untangling/untangle-in-place.js';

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

/**
 * Moves the vertices of a mesh to better places. Cells and numbering stay, point fields are
 * interpolated, and the worst tet never gets worse.
 *
 * @example
 * ```ts
 * import { findPoorTets } from '@tetkit/quality';
 * import { smooth } from '@tetkit/smoothing';
 *
 * // Four tets round vertex 4, which lies almost on a face.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0.3, 0.3, 0.01);
 * const mesh = { points, tets: Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4) };
 * const smoothed = smooth(mesh, { fixedBoundary: true });
 * console.log(findPoorTets(mesh).length, findPoorTets(smoothed).length); // 1 0
 * ```
 */
export function smooth(given: TetMeshLike, givenOptions: WithLengths<SmoothOptions> = {}): TetMesh {
  const [mesh, options] = standardArguments(given, givenOptions);
  const method = requireChoice('method', options.method ?? 'worst-angle', SMOOTHERS);
  const rounds = requireRounds(options.rounds ?? 10);
  // B-ODT has its own way with features.
  const defaults = keepsVolumes(method) ? { creaseAngle: 180 } : {};
  const open = openMesh(mesh, { ...defaults, ...options, weld: false, normalize: true });
  const editor = new Editor({ ...open, metric: new TetShape({ needleWeight: NEEDLE_WEIGHT }) });
  const sweeper = new Sweeper(editor, method);
  for (let round = 0; round < rounds; round++) {
    checkpoint(options, 'smoothing', round / rounds);
    if (sweeper.sweep() === 0) break;
  }
  return movedMesh(open, 'interpolated');
}

/**
 * Moves vertices until no tet is flat or inverted, smoothing as it goes (Escobar et al. 2009). Fields
 * travel with their points. Unlike elsewhere, the boundary is fixed by default.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { untangle } from '@tetkit/smoothing';
 *
 * // Four tets round a vertex that lies outside them.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 2, 2, 2);
 * const tets = Int32Array.of(4, 1, 2, 3, 0, 4, 2, 3, 0, 1, 4, 3, 0, 1, 2, 4);
 * const { mesh, inverted } = untangle({ points, tets });
 * console.log(inverted, validate(mesh).valid); // 0 true
 * ```
 */
export function untangle(
  given: TetMeshLike,
  givenOptions: WithLengths<TaskOptions & Rules> = {},
): Untangled {
  const [mesh, options] = standardArguments(given, givenOptions);
  const fixedBoundary = options.fixedBoundary ?? true;
  const open = openMesh(mesh, { ...options, fixedBoundary, weld: false, normalize: true });
  const editor = new Editor({ ...open, metric: new TetShape({ angles: false }) });
  const { onProgress, signal } = options;
  const inverted = untangleInPlace(editor, { onProgress, signal }).length;
  return { mesh: movedMesh(open, 'carried'), inverted };
}
