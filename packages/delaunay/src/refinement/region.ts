import { TetkitError, type Box } from '@tetkit/core';
import {
  createSampler,
  toFunction,
  type FieldFunction,
  type FieldLike,
  type Sampler,
} from '@tetkit/fields';
import { TetSearch, Verdict } from './tet-search.js';

const PROBES_A_SIDE = 16;
/** Without bounds on the field no part can be ruled out, so every tet outside would be searched to the full depth. */
const BLIND_DEPTH = 3;
/** A BCC mesh has 12 tets in a cube, whose empty balls have √5/4 of its width. Other meshes here have more. */
const TETS_PER_CUBED_RADIUS = (12 * 5 * Math.sqrt(5)) / 64;

/** The domain and the sizing function, as questions about the tet whose corners are in `search`. */
export class Region {
  readonly search = new TetSearch();
  /** Whether the last `meets` rested on a field that says nothing between its samples. */
  blind = false;
  private readonly bounds: Box;
  private readonly sampler?: Sampler;
  private readonly sizing: number | FieldFunction;
  private readonly sign = new Int8Array(1);
  private readonly range = new Float64Array(2);
  private radius = 0;

  constructor(bounds: Box, domain: FieldLike | undefined, sizing: number | FieldLike) {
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

  private readonly judgeOverlap = (): number => {
    const {
      bounds,
      range,
      search: { centre, box },
    } = this;
    for (let k = 0; k < 3; k++) {
      box[k] = Math.max(box[k], bounds[k]);
      box[k + 3] = Math.min(box[k + 3], bounds[k + 3]);
      if (box[k] >= box[k + 3]) return Verdict.clear;
    }
    if (this.isInside(centre)) return Verdict.found;
    if (!this.sampler) return Verdict.undecided;
    this.sampler.range(box, range);
    this.blind ||= !(range[0] > -Infinity);
    if (this.blind) this.search.maxDepth = BLIND_DEPTH;
    return range[0] >= 0 ? Verdict.clear : Verdict.undecided;
  };

  /** A {@link Verdict} on whether the tet's interior meets the domain. */
  meets(): number {
    this.blind = false;
    const { corners } = this.search;
    const verdict = this.search.search(this.judgeOverlap);
    return this.blind && [0, 3, 6, 9].some((at) => this.isInside(corners.subarray(at, at + 3)))
      ? Verdict.found
      : verdict;
  }

  /** Whether the sizing function is below a radius at the tet's corners or its centroid. */
  isPlainlyTooLarge(radius: number): boolean {
    const { search } = this;
    if (typeof this.sizing === 'number') return this.sizing < radius;
    search.search(() => Verdict.clear);
    for (let at = 0; at < 12; at += 3) if (this.sizeAt(search.corners, at) < radius) return true;
    return this.sizeAt(search.centre) < radius;
  }

  private readonly judgeSize = (): number => {
    const { search } = this;
    const size = this.sizeAt(search.centre);
    if (size < this.radius) return Verdict.found;
    const nearest = Math.sqrt(
      Math.min(
        search.squaredDistance(0),
        search.squaredDistance(3),
        search.squaredDistance(6),
        search.squaredDistance(9),
      ),
    );
    return size - search.radius >= Math.min(this.radius, nearest + search.radius)
      ? Verdict.clear
      : Verdict.undecided;
  };

  /**
   * Looks within the tet for a dip of the sizing function that could leave a ball empty. No point of
   * a tet is farther from all its corners than its circumradius, and the function is taken to change
   * no faster than the distance.
   */
  hidesSmallerSize(radius: number): boolean {
    this.radius = radius;
    return typeof this.sizing !== 'number' && this.search.search(this.judgeSize) === Verdict.found;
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
    return (
      TETS_PER_CUBED_RADIUS *
      cell *
      densities
        .sort((a, b) => b - a)
        .slice(densities.length >> 4)
        .reduce((sum, density) => sum + density, 0)
    );
  }
}
