import { TetkitError, type Box, type TaskOptions } from '@tetkit/core';
import { checkpoint, MinHeap, requireBox, requirePositive } from '@tetkit/core/internal';
import { fieldBounds } from '../bounds.js';
import type { FieldLike } from '../field.js';
import { createSampler } from '../sampling/create-sampler.js';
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

const MARGIN = 3,
  MAX_SAMPLES = 2 ** 28;

/** Given how far along each edge between an inner and an outer sample the surface is, marches distances out from it. Signs stay. */
function march(
  set: LevelSet,
  reach: number,
  shareAlong: (inner: number, outer: number) => number,
): LevelSet {
  const {
      values: signs,
      shape: [nx, ny, nz],
      spacing: [h],
    } = set,
    steps = [1, nx, nx * ny],
    sizes = [nx, ny, nz],
    queue = new MinHeap();
  const distances = new Float32Array(signs.length).fill(reach / h),
    known = new Uint8Array(signs.length),
    least = new Float64Array(3),
    front: number[] = [];
  const neighbour = (v: number, axis: number, sense: number): number =>
    ((v / steps[axis]) | 0) % sizes[axis] === (sense < 0 ? 0 : sizes[axis] - 1)
      ? -1
      : v + sense * steps[axis];
  for (let v = 0; v < signs.length; v++) {
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      let share = Infinity;
      for (let sense = -1; sense < 2; sense += 2) {
        const w = v + sense * steps[axis];
        if (
          w >= 0 &&
          w < signs.length &&
          signs[v] < 0 !== signs[w] < 0 &&
          neighbour(v, axis, sense) >= 0
        )
          share = Math.min(share, signs[v] < 0 ? shareAlong(v, w) : 1 - shareAlong(w, v));
      }
      sum += 1 / Math.max(1e-12, share * share);
    }
    if (sum === 0) continue;
    distances[v] = 1 / Math.sqrt(sum);
    known[v] = 1;
    front.push(v);
  }
  const spread = (from: number): void => {
    for (let side = 0; side < 6; side++) {
      const v = neighbour(from, side >> 1, side & 1 ? 1 : -1);
      if (v < 0 || known[v]) continue;
      for (let axis = 0; axis < 3; axis++) {
        const low = neighbour(v, axis, -1),
          high = neighbour(v, axis, 1);
        least[axis] = Math.min(
          low >= 0 && known[low] ? distances[low] : 1e9,
          high >= 0 && known[high] ? distances[high] : 1e9,
        );
      }
      const a = Math.min(least[0], least[1], least[2]),
        c = Math.max(least[0], least[1], least[2]),
        b = Math.max(
          Math.min(least[0], least[1]),
          Math.min(Math.max(least[0], least[1]), least[2]),
        );
      let found = a + 1;
      if (found > b) found = (a + b + Math.sqrt(2 - (a - b) * (a - b))) / 2;
      if (found > c)
        found =
          (a + b + c + Math.sqrt((a + b + c) * (a + b + c) - 3 * (a * a + b * b + c * c - 1))) / 3;
      if (found < distances[v]) queue.push(v, (distances[v] = found));
    }
  };
  front.forEach(spread);
  while (queue.size > 0) {
    const v = queue.pop();
    if (known[v]) continue;
    known[v] = 1;
    spread(v);
  }
  return { ...set, values: distances.map((distance, v) => (signs[v] < 0 ? -h : h) * distance) };
}

/** Makes the values of a grid distances again, up to `reach`, by fast marching. Their zero set stays. */
export function reinitialize(set: LevelSet, reach = Infinity): LevelSet {
  return march(
    set,
    reach,
    (inner, outer) => set.values[inner] / (set.values[inner] - set.values[outer]),
  );
}

/** The signed distance to any shape, by fast marching from where its surface cuts a grid. */
export function toLevelSet(field: FieldLike, options: LevelSetOptions): LevelSet {
  const h = requirePositive('spacing', options.spacing),
    box = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!box) throw new TetkitError('bad-option', 'the field is unbounded; give bounds');
  const [nx, ny, nz] = [0, 1, 2].map((k) => Math.ceil((box[k + 3] - box[k]) / h) + 2 * MARGIN + 1),
    [x, y, z] = [nx, ny, nz].map((count, k) => (box[k] + box[k + 3] - (count - 1) * h) / 2);
  if (nx * ny * nz > MAX_SAMPLES)
    throw new TetkitError(
      'limit-exceeded',
      `the level set would have ${nx}×${ny}×${nz} samples; use a larger spacing`,
    );
  const sampler = createSampler(field),
    values = new Float32Array(nx * ny * nz),
    row = new Float64Array(3 * nx),
    signs = new Int8Array(nx),
    ends = [new Float64Array(3), new Float64Array(3)],
    share = new Float64Array(1);
  const place = (v: number, out: Float64Array, at = 0): Float64Array => {
    out[at] = x + h * (v % nx);
    out[at + 1] = y + h * (((v / nx) | 0) % ny);
    out[at + 2] = z + h * ((v / (nx * ny)) | 0);
    return out;
  };
  for (let first = 0; first < values.length; first += nx) {
    if (first % (nx * ny) === 0) checkpoint(options, 'sampling', first / values.length);
    for (let i = 0; i < nx; i++) place(first + i, row, 3 * i);
    sampler.signs(row, nx, signs);
    for (let i = 0; i < nx; i++) values[first + i] = signs[i];
  }
  checkpoint(options, 'marching', 0);
  return march(
    { values, shape: [nx, ny, nz], origin: [x, y, z], spacing: [h, h, h] },
    options.reach ?? Infinity,
    (inner, outer) => (
      sampler.cuts(place(inner, ends[0]), place(outer, ends[1]), 1, share),
      share[0]
    ),
  );
}
