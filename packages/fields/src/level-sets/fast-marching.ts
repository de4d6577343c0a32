import type { Vec3 } from '@tetkit/core';
import { IntList } from '@tetkit/core/internal';
import type { LevelSet } from './level-set.js';

/** Where along the edge from an inner to an outer sample the surface is. */
export type ShareAlong = (inner: number, outer: number) => number;

/** Farther than any distance, with a finite square. */
const FAR = 1e9;
/** Keeps a sample that is on the surface a millionth of a spacing off it, since a settled distance must be above 0. */
const LEAST_SQUARED_SHARE = 1e-12;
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
  /** The bucket that is being settled. */
  private current = 0;
  /** The farthest bucket that holds an offer. */
  private last = 0;
  private readonly row: number;
  private readonly slice: number;
  /** From a sample to its six neighbours. */
  private readonly steps: Int32Array;

  constructor([nx, ny, nz]: Vec3, reach: number) {
    this.row = nx + 2;
    this.slice = this.row * (ny + 2);
    this.steps = Int32Array.of(-1, 1, -this.row, this.row, -this.slice, this.slice);
    this.distances = new Float32Array(this.slice * (nz + 2)).fill(-0);
    for (let k = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        this.distances.fill(-reach, this.startOf(j, k), this.startOf(j, k) + nx);
      }
    }
  }

  /** Where in `distances` the row (j, k) of the grid starts. */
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

  /** Makes an offer to each neighbour of a sample that is not yet settled. */
  private spread(from: number): void {
    const { distances, steps } = this;
    for (let side = 0; side < 6; side++) {
      const v = from + steps[side];
      if (distances[v] < 0) this.offer(v);
    }
  }

  /** The lesser of the settled distances on the two sides of a sample. */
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
    // With the three in rising order, each is taken in only if the solution without it lies beyond it.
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
  return share === Infinity ? 0 : 1 / Math.max(LEAST_SQUARED_SHARE, share * share);
}

/** Settles the samples beside the surface, and lists them. */
function seed(
  front: Front,
  { values: signs, shape: [nx, ny, nz] }: LevelSet,
  shareAlong: ShareAlong,
): IntList {
  const seeds = new IntList();
  let v = 0;
  for (let k = 0; k < nz; k++) {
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
export function march(set: LevelSet, reach: number, shareAlong: ShareAlong): LevelSet {
  const signs = set.values;
  const [nx, ny, nz] = set.shape;
  const [h] = set.spacing;
  const front = new Front(set.shape, reach / h);
  const values = new Float32Array(signs.length);
  front.advance(seed(front, set, shareAlong));
  let v = 0;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      const start = front.startOf(j, k);
      for (let i = 0; i < nx; i++, v++) {
        values[v] = (signs[v] < 0 ? -h : h) * Math.abs(front.distances[start + i]);
      }
    }
  }
  return { ...set, values };
}

/**
 * Makes the values of a grid distances again, up to `reach`, by fast marching. Their zero set stays.
 *
 * @example
 * ```ts
 * import { levelSetAt, reinitialize, sphere, toLevelSet } from '@tetkit/fields';
 *
 * const ball = toLevelSet(sphere(1), { spacing: 0.2 });
 * const steep = { ...ball, values: ball.values.map((value) => 10 * value) };
 * console.log(levelSetAt(reinitialize(steep), 0.8, 0, 0).toFixed(1)); // -0.2
 * ```
 */
export function reinitialize(set: LevelSet, reach = Infinity): LevelSet {
  return march(
    set,
    reach,
    (inner, outer) => set.values[inner] / (set.values[inner] - set.values[outer]),
  );
}
