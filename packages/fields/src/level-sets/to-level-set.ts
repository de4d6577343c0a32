import { TetkitError, type Box, type TaskOptions, type WithLengths } from '@tetkit/core';
import { checkpoint, requireBox, requirePositive, resolveLengths } from '@tetkit/core/internal';
import { fieldBounds } from '../bounds.js';
import type { FieldLike } from '../field.js';
import { createSampler } from '../sampling/create-sampler.js';
import type { Sampler } from '../sampling/sampler.js';
import { march, type ShareAlong } from './fast-marching.js';
import type { LevelSet } from './level-set.js';

/** Options of {@link toLevelSet}. */
export interface LevelSetOptions extends TaskOptions {
  /** The distance between samples. */
  spacing: number;
  /** The box that the shape is in. Default: the field's own. */
  bounds?: Box;
  /** Distances are found up to this, and cut off there. Default: no limit. */
  reach?: number;
}

/** The grid reaches this many spacings beyond the box, so that differences at the surface stay within it. */
const MARGIN = 3;
/** A grid with more samples is refused. At this size, each copy of its values takes a gigabyte. */
const MAX_SAMPLES = 2 ** 28;

/** A grid of zeros that is centred on a box. */
function gridRound(box: Box, h: number): LevelSet {
  const [nx, ny, nz] = [0, 1, 2].map((k) => Math.ceil((box[k + 3] - box[k]) / h) + 2 * MARGIN + 1);
  const [x, y, z] = [nx, ny, nz].map((count, k) => (box[k] + box[k + 3] - (count - 1) * h) / 2);
  if (nx * ny * nz > MAX_SAMPLES) {
    throw new TetkitError(
      'limit-exceeded',
      `the level set would have ${nx}×${ny}×${nz} samples; use a larger spacing`,
    );
  }
  return {
    values: new Float32Array(nx * ny * nz),
    shape: [nx, ny, nz],
    origin: [x, y, z],
    spacing: [h, h, h],
  };
}

/** Writes the position of sample `v` at `out[at]`. */
function locate(
  { shape, origin, spacing }: LevelSet,
  v: number,
  out: Float64Array,
  at: number,
): void {
  const nx = shape[0];
  const ny = shape[1];
  const h = spacing[0];
  out[at] = origin[0] + h * (v % nx);
  out[at + 1] = origin[1] + h * (((v / nx) | 0) % ny);
  out[at + 2] = origin[2] + h * ((v / (nx * ny)) | 0);
}

/** Fills a grid with the signs of a field, a row at a time. */
function sampleSigns(grid: LevelSet, sampler: Sampler, options: TaskOptions): void {
  const { values } = grid;
  const [nx, ny] = grid.shape;
  const row = new Float64Array(3 * nx);
  const signs = new Int8Array(nx);
  for (let first = 0; first < values.length; first += nx) {
    if (first % (nx * ny) === 0) checkpoint(options, 'sampling', first / values.length);
    for (let i = 0; i < nx; i++) locate(grid, first + i, row, 3 * i);
    sampler.signs(row, nx, signs);
    values.set(signs, first);
  }
}

/** Asks the field itself where its surface cuts the edges of a grid. */
function exactCuts(grid: LevelSet, sampler: Sampler): ShareAlong {
  const inside = new Float64Array(3);
  const outside = new Float64Array(3);
  const share = new Float64Array(1);
  return (inner, outer) => {
    locate(grid, inner, inside, 0);
    locate(grid, outer, outside, 0);
    sampler.cuts(inside, outside, 1, share);
    return share[0];
  };
}

/**
 * The signed distance to any shape, by fast marching from where its surface cuts a grid.
 *
 * @example
 * ```ts
 * import { formula, levelSetAt, toLevelSet } from '@tetkit/fields';
 *
 * // This formula is no distance, but its level set is.
 * const field = formula('x^2 + y^2 + z^2 - 1', { bounds: [-1, -1, -1, 1, 1, 1] });
 * console.log(levelSetAt(toLevelSet(field, { spacing: 0.2 }), 0.8, 0, 0).toFixed(1)); // -0.2
 * ```
 */
export function toLevelSet(field: FieldLike, givenOptions: WithLengths<LevelSetOptions>): LevelSet {
  const options = resolveLengths(givenOptions, () => givenOptions.bounds ?? fieldBounds(field));
  const spacing = requirePositive('spacing', options.spacing);
  const box = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!box) throw new TetkitError('bad-option', 'the field is unbounded; give bounds');
  const grid = gridRound(box, spacing);
  const sampler = createSampler(field);
  sampleSigns(grid, sampler, options);
  checkpoint(options, 'marching', 0);
  return march(grid, options.reach ?? Infinity, exactCuts(grid, sampler));
}
