import type { IndicatorSampler } from '@tetkit/fields';

/** Halvings of an edge before a cut is interpolated within what is left. Each costs a sample. */
const BISECTIONS = 4;
/** The steps by which a triple or a quadruple is sought, as shares of its simplex. */
const JUNCTION_STEPS = [0.2, 0.14, 0.09, 0.06, 0.04, 0.02];
/** Indicator values that are this near their mean count as equal. */
const BALANCED = 1e-6;

/** What a bisection seeks on the edge from `a` to `b`: the cut, or where the material of `a` ends, or where that of `b` begins. */
const Goal = { cut: 0, endOfFirst: 1, startOfSecond: 2 } as const;

/** The arrays that every thread sees. */
export interface Located {
  /** The lattice's vertices, in voxel coordinates, as warping leaves them. */
  vertices: Float64Array;
  /** The material of each vertex. */
  materials: Uint16Array;
  /** For each interface point, the vertices of its simplex, filled up to four with -1. */
  simplices: Int32Array;
  /** The point's weights for those vertices. */
  weights: Float64Array;
}

/** Finds where in its edge, face or tet an interface point is. */
export class Locator implements Located {
  readonly vertices: Float64Array;
  readonly materials: Uint16Array;
  readonly simplices: Int32Array;
  readonly weights: Float64Array;
  private readonly sampler: IndicatorSampler;
  private readonly probe = new Float64Array(3);
  private readonly values = new Float64Array(4);

  constructor({ vertices, materials, simplices, weights }: Located, sampler: IndicatorSampler) {
    this.vertices = vertices;
    this.materials = materials;
    this.simplices = simplices;
    this.weights = weights;
    this.sampler = sampler;
  }

  /** 2 for a cut, 3 for a triple, 4 for a quadruple. */
  orderOf(point: number): number {
    const { simplices } = this;
    if (simplices[4 * point + 2] < 0) return 2;
    return simplices[4 * point + 3] < 0 ? 3 : 4;
  }

  /** A coordinate that all its vertices share is exact, so points on the image's border are on it. */
  positionOf(point: number, out: Float64Array, at: number): void {
    const { vertices } = this;
    const corners = this.simplices;
    const weights = this.weights;
    const first = 3 * corners[4 * point];
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let n = 4 * point + 1; n < 4 * point + 4 && corners[n] >= 0; n++) {
        sum += weights[n] * (vertices[3 * corners[n] + k] - vertices[first + k]);
      }
      out[at + k] = vertices[first + k] + sum;
    }
  }

  /** Finds a point's weights, for its vertices as they now are. After a warp this is the paper's projection. */
  locate(point: number): void {
    const { simplices, weights } = this;
    const order = this.orderOf(point);
    if (order > 2) return this.locateJunction(point, order);
    const at = 4 * point;
    weights[at + 1] = this.bisect(simplices[at], simplices[at + 1], 0, 1, BISECTIONS, Goal.cut);
    weights[at] = 1 - weights[at + 1];
  }

  /** From the middle of its simplex, which it cannot leave, a triple or quadruple moves away from the vertices whose materials are ahead. */
  private locateJunction(point: number, order: number): void {
    const { sampler, materials, simplices, weights, values } = this;
    const at = 4 * point;
    weights.fill(1 / order, at, at + order);
    for (const step of JUNCTION_STEPS) {
      this.positionOf(point, this.probe, 0);
      sampler.load(this.probe);
      let mean = 0;
      for (let n = 0; n < order; n++) {
        values[n] = sampler.valueOf(materials[simplices[at + n]]);
        mean += values[n] / order;
      }
      let spread = 0;
      for (let n = 0; n < order; n++) spread = Math.max(spread, Math.abs(values[n] - mean));
      if (spread < BALANCED) break;
      let sum = 0;
      for (let n = 0; n < order; n++) {
        weights[at + n] = Math.max(0, weights[at + n] - (step * (values[n] - mean)) / spread);
        sum += weights[at + n];
      }
      for (let n = 0; n < order; n++) weights[at + n] /= sum;
    }
  }

  /** The share of the way from `a` to `b` at which a {@link Goal} is, given that it is between `low` and `high`. */
  private bisect(
    a: number,
    b: number,
    low: number,
    high: number,
    steps: number,
    goal: number,
  ): number {
    const { materials } = this;
    for (; steps > 0; steps--) {
      const middle = (low + high) / 2;
      const found = this.loadOn(a, b, middle);
      if (found === materials[a]) low = middle;
      else if (found === materials[b]) high = middle;
      else if (goal === Goal.startOfSecond) low = middle;
      else if (goal === Goal.endOfFirst) high = middle;
      else {
        // A third material lies between the ends' two, which share its part of the edge equally.
        const end = this.bisect(a, b, low, middle, steps, Goal.endOfFirst);
        const start = this.bisect(a, b, middle, high, steps, Goal.startOfSecond);
        return (end + start) / 2;
      }
    }
    return goal === Goal.cut ? this.interpolate(a, b, low, high) : (low + high) / 2;
  }

  /** Where the two ends' indicators are equal, if both are linear between `low` and `high`. */
  private interpolate(a: number, b: number, low: number, high: number): number {
    const { materials, sampler } = this;
    this.loadOn(a, b, low);
    const ahead = sampler.valueOf(materials[a]) - sampler.valueOf(materials[b]);
    this.loadOn(a, b, high);
    const share = ahead / (ahead + sampler.valueOf(materials[b]) - sampler.valueOf(materials[a]));
    return low + (high - low) * (share > 0 ? Math.min(1, share) : 0);
  }

  /** Samples at a share of the way from `a` to `b`, and returns the material there. */
  private loadOn(a: number, b: number, share: number): number {
    const { probe, vertices } = this;
    for (let k = 0; k < 3; k++) {
      probe[k] = vertices[3 * a + k] + share * (vertices[3 * b + k] - vertices[3 * a + k]);
    }
    return this.sampler.load(probe);
  }
}
