import { TetkitError, type Box, type TaskOptions, type Vec3 } from '@tetkit/core';
import { checkpoint, IntList, requireBox, requirePositive } from '@tetkit/core/internal';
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

const MARGIN = 3;
const MAX_SAMPLES = 2 ** 28;

/** Where along the edge from an inner to an outer sample the surface is. */
type ShareAlong = (inner: number, outer: number) => number;

/** Farther than any distance, with a finite square. */
const FAR = 1e9;
/**
 * Samples wait in buckets, this many to a spacing, and not in a heap: neighbours then come out together, which the
 * cache likes. The order within a bucket moves a distance far less than the scheme's own error does.
 */
const BUCKETS_PER_SPACING = 64;
/** No offer is more than two spacings beyond the bucket at hand, so a ring of buckets will do. */
const RING = 4 * BUCKETS_PER_SPACING;

/**
 * Distances in spacings, on a grid with one more layer all round, so that no step needs a test for the border.
 * Those that are not yet settled are negated; the added layer is -0, which no offer beats.
 */
class Front {
  readonly distances: Float32Array;
  private readonly buckets = Array.from({ length: RING }, () => new IntList());
  private current = 0;
  private last = 0;
  private readonly row: number;
  private readonly slice: number;

  constructor([nx, ny, nz]: Vec3, reach: number) {
    this.row = nx + 2;
    this.slice = this.row * (ny + 2);
    this.distances = new Float32Array(this.slice * (nz + 2)).fill(-0);
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        this.distances.fill(-reach, this.startOf(j, k), this.startOf(j, k) + nx);
      }
    }
  }

  startOf(j: number, k: number): number {
    return 1 + this.row * (j + 1) + this.slice * (k + 1);
  }

  /** Settles all samples within reach, in order of distance from some that are settled. */
  advance(seeds: IntList): void {
    const { distances } = this;
    for (let n = 0; n < seeds.length; n++) this.spread(seeds.data[n]);
    for (; this.current <= this.last; this.current++) {
      const bucket = this.buckets[this.current % RING];
      for (let n = 0; n < bucket.length; n++) {
        const v = bucket.data[n];
        if (distances[v] > 0) continue;
        distances[v] = -distances[v];
        this.spread(v);
      }
      bucket.length = 0;
    }
  }

  private spread(from: number): void {
    for (let side = 0; side < 6; side++) {
      const step = side < 2 ? 1 : side < 4 ? this.row : this.slice;
      const v = side & 1 ? from + step : from - step;
      if (this.distances[v] < 0) this.offer(v);
    }
  }

  private leastAlong(v: number, step: number): number {
    const low = this.distances[v - step];
    const high = this.distances[v + step];
    return Math.min(low > 0 ? low : FAR, high > 0 ? high : FAR);
  }

  /** The upwind solution of |grad d| = 1 from the settled neighbours. */
  private offer(v: number): void {
    const x = this.leastAlong(v, 1);
    const y = this.leastAlong(v, this.row);
    const z = this.leastAlong(v, this.slice);
    const a = Math.min(x, y, z);
    const b = Math.max(Math.min(x, y), Math.min(Math.max(x, y), z));
    const c = Math.max(x, y, z);
    let found = a + 1;
    if (found > b) found = (a + b + Math.sqrt(2 - (a - b) * (a - b))) / 2;
    if (found > c) {
      found =
        (a + b + c + Math.sqrt((a + b + c) * (a + b + c) - 3 * (a * a + b * b + c * c - 1))) / 3;
    }
    if (found >= -this.distances[v]) return;
    this.distances[v] = -found;
    const bucket = Math.max(this.current, (found * BUCKETS_PER_SPACING) | 0);
    this.buckets[bucket % RING].push(v);
    this.last = Math.max(this.last, bucket);
  }
}

/** The inverse square of how near the surface cuts the edges from a sample to two neighbours; 0 if it cuts neither. */
function nearness(
  signs: Float32Array,
  v: number,
  low: number,
  high: number,
  shareAlong: ShareAlong,
): number {
  const isInner = signs[v] < 0;
  let share = Infinity;
  if (signs[low] < 0 !== isInner) share = isInner ? shareAlong(v, low) : 1 - shareAlong(low, v);
  if (signs[high] < 0 !== isInner) {
    share = Math.min(share, isInner ? shareAlong(v, high) : 1 - shareAlong(high, v));
  }
  return share === Infinity ? 0 : 1 / Math.max(1e-12, share * share);
}

/** Settles the samples beside the surface, and lists them. */
function seed(
  front: Front,
  { values: signs, shape: [nx, ny, nz] }: LevelSet,
  shareAlong: ShareAlong,
): IntList {
  const seeds = new IntList();
  for (let k = 0, v = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      // At the border, a sample stands in for its missing neighbour.
      const start = front.startOf(j, k);
      const south = j > 0 ? nx : 0;
      const north = j + 1 < ny ? nx : 0;
      const down = k > 0 ? nx * ny : 0;
      const up = k + 1 < nz ? nx * ny : 0;
      for (let i = 0; i < nx; i++, v++) {
        const sum =
          nearness(signs, v, i > 0 ? v - 1 : v, i + 1 < nx ? v + 1 : v, shareAlong) +
          nearness(signs, v, v - south, v + north, shareAlong) +
          nearness(signs, v, v - down, v + up, shareAlong);
        if (sum === 0) continue;
        front.distances[start + i] = 1 / Math.sqrt(sum);
        seeds.push(start + i);
      }
    }
  }
  return seeds;
}

/** Marches distances out from the surface. Signs stay. */
function march(set: LevelSet, reach: number, shareAlong: ShareAlong): LevelSet {
  const {
    values: signs,
    shape: [nx, ny, nz],
    spacing: [h],
  } = set;
  const front = new Front(set.shape, reach / h);
  const values = new Float32Array(signs.length);
  front.advance(seed(front, set, shareAlong));
  for (let k = 0, v = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let at = front.startOf(j, k), end = at + nx; at < end; at++, v++) {
        values[v] = (signs[v] < 0 ? -h : h) * Math.abs(front.distances[at]);
      }
    }
  }
  return { ...set, values };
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
  const h = requirePositive('spacing', options.spacing);
  const box = options.bounds ? requireBox('bounds', options.bounds) : fieldBounds(field);
  if (!box) throw new TetkitError('bad-option', 'the field is unbounded; give bounds');
  const [nx, ny, nz] = [0, 1, 2].map((k) => Math.ceil((box[k + 3] - box[k]) / h) + 2 * MARGIN + 1);
  const [x, y, z] = [nx, ny, nz].map((count, k) => (box[k] + box[k + 3] - (count - 1) * h) / 2);
  if (nx * ny * nz > MAX_SAMPLES) {
    throw new TetkitError(
      'limit-exceeded',
      `the level set would have ${nx}×${ny}×${nz} samples; use a larger spacing`,
    );
  }
  const sampler = createSampler(field);
  const values = new Float32Array(nx * ny * nz);
  const row = new Float64Array(3 * nx);
  const signs = new Int8Array(nx);
  const ends = [new Float64Array(3), new Float64Array(3)];
  const share = new Float64Array(1);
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
