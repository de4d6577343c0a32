import { TetkitError, type Box } from '@tetkit/core';
import {
  createSampler,
  toFunction,
  type FieldFunction,
  type FieldLike,
  type Sampler,
} from '@tetkit/fields';
import { squaredDistanceTo, TetSearch, Verdict, type Part } from './tet-search.js';

/** The estimate of the tets samples a grid of this many points a side. It need only catch a size that is far too small. */
const PROBES_A_SIDE = 16;
/** Without bounds on the field no part can be ruled out, so every tet outside would be searched to the full depth. */
const BLIND_DEPTH = 3;
/** A BCC mesh has 12 tets in a cube, whose empty balls have √5/4 of its width. Other meshes here have more. */
const TETS_PER_CUBED_RADIUS = (12 * 5 * Math.sqrt(5)) / 64;

/** The domain and the sizing function, as questions about a tet that is given by twelve coordinates. */
export class Region {
  private readonly search = new TetSearch();
  private readonly bounds: Box;
  private readonly sampler?: Sampler;
  private readonly sizing: number | FieldFunction;
  private readonly slope: number;
  private readonly sign = new Int8Array(1);
  private readonly range = new Float64Array(2);
  private readonly centroid = new Float64Array(3);
  /** Whether the search under way has met a field that says nothing between its samples. */
  private isBlind = false;
  /** The tet that is being searched for a small size. */
  private tet: Float64Array = new Float64Array(12);
  /** Its circumradius. */
  private radius = 0;

  constructor(
    bounds: Box,
    domain: FieldLike | undefined,
    sizing: number | FieldLike,
    slope: number,
  ) {
    this.slope = slope;
    this.bounds = bounds;
    this.sampler = domain && createSampler(domain);
    this.sizing = typeof sizing === 'object' ? toFunction(sizing) : sizing;
  }

  /** The sizing function at the nearest point within the bounds. */
  private sizeAt(place: Float64Array, at = 0): number {
    const { bounds, sizing } = this;
    if (typeof sizing === 'number') return sizing;
    const x = Math.min(Math.max(place[at], bounds[0]), bounds[3]);
    const y = Math.min(Math.max(place[at + 1], bounds[1]), bounds[4]);
    const z = Math.min(Math.max(place[at + 2], bounds[2]), bounds[5]);
    const size = sizing(x, y, z);
    if (size > 0) return size;
    throw new TetkitError(
      'bad-field',
      `the sizing function is ${size} at (${[x, y, z].map((value) => Number(value.toPrecision(6))).join(', ')}); it must be positive throughout the bounds`,
    );
  }

  private isInside(place: Float64Array): boolean {
    for (let k = 0; k < 3; k++) {
      if (!(place[k] > this.bounds[k] && place[k] < this.bounds[k + 3])) return false;
    }
    this.sampler?.signs(place, 1, this.sign);
    return !this.sampler || this.sign[0] < 0;
  }

  private readonly judgeOverlap = ({ centroid, box, depth }: Part): number => {
    const { bounds, range } = this;
    for (let k = 0; k < 3; k++) {
      box[k] = Math.max(box[k], bounds[k]);
      box[k + 3] = Math.min(box[k + 3], bounds[k + 3]);
      if (box[k] >= box[k + 3]) return Verdict.clear;
    }
    if (this.isInside(centroid)) return Verdict.found;
    if (!this.sampler) return Verdict.undecided;
    this.sampler.range(box, range);
    if (range[0] >= 0) return Verdict.clear;
    if (!(range[0] > -Infinity)) this.isBlind = true;
    return this.isBlind && depth >= BLIND_DEPTH ? Verdict.blind : Verdict.undecided;
  };

  /** A {@link Verdict} on whether a tet's interior meets the domain. It is `blind` if the field could only be sampled, and no sample is inside. */
  meets(tet: Float64Array): number {
    this.isBlind = false;
    const verdict = this.search.search(tet, this.judgeOverlap);
    if (!this.isBlind) return verdict;
    for (let at = 0; at < 12; at += 3) {
      if (this.isInside(tet.subarray(at, at + 3))) return Verdict.found;
    }
    return verdict === Verdict.undecided ? Verdict.blind : verdict;
  }

  /** Whether the sizing function is below a radius at a tet's corners or its centroid. */
  isPlainlyTooLarge(tet: Float64Array, radius: number): boolean {
    const { centroid } = this;
    if (typeof this.sizing === 'number') return this.sizing < radius;
    for (let at = 0; at < 12; at += 3) if (this.sizeAt(tet, at) < radius) return true;
    for (let k = 0; k < 3; k++) centroid[k] = (tet[k] + tet[3 + k] + tet[6 + k] + tet[9 + k]) / 4;
    return this.sizeAt(centroid) < radius;
  }

  private readonly judgeSize = ({ centroid, radius }: Part): number => {
    const { tet } = this;
    const size = this.sizeAt(centroid);
    if (size < this.radius) return Verdict.found;
    const toNearestCorner = Math.sqrt(
      Math.min(
        squaredDistanceTo(centroid, tet, 0),
        squaredDistanceTo(centroid, tet, 3),
        squaredDistanceTo(centroid, tet, 6),
        squaredDistanceTo(centroid, tet, 9),
      ),
    );
    const leastSize = size - this.slope * radius;
    const farthestFromCorners = Math.min(this.radius, toNearestCorner + radius);
    return leastSize >= farthestFromCorners ? Verdict.clear : Verdict.undecided;
  };

  /**
   * Looks within the tet for a dip of the sizing function that could leave a ball empty. No point of
   * a tet is farther from all its corners than its circumradius, and the function is taken to change
   * no faster than its slope.
   */
  hidesSmallerSize(tet: Float64Array, radius: number): boolean {
    if (typeof this.sizing === 'number') return false;
    this.tet = tet;
    this.radius = radius;
    return this.search.search(tet, this.judgeSize) === Verdict.found;
  }

  /** A low estimate of the tets that the sizing function asks for. */
  estimateTets(): number {
    const { bounds } = this;
    const n = PROBES_A_SIDE;
    const place = new Float64Array(3);
    const cell =
      ((bounds[3] - bounds[0]) * (bounds[4] - bounds[1]) * (bounds[5] - bounds[2])) / n ** 3;
    const densities: number[] = [];
    for (let probe = 0; probe < n ** 3; probe++) {
      for (let k = 0; k < 3; k++) {
        place[k] =
          bounds[k] + (((Math.floor(probe / n ** k) % n) + 0.5) / n) * (bounds[k + 3] - bounds[k]);
      }
      const size = this.sizeAt(place);
      if (this.isInside(place)) densities.push(1 / (size * size * size));
    }
    // The densest few probes may sit in dips much smaller than their cells.
    densities.sort((a, b) => b - a);
    const trusted = densities.slice(densities.length >> 4);
    return TETS_PER_CUBED_RADIUS * cell * trusted.reduce((sum, density) => sum + density, 0);
  }
}
