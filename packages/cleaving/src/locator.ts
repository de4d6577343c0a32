import type { IndicatorSampler } from '@tetkit/fields';

const BISECTIONS = 4;
/** The steps by which a triple or a quadruple is sought, as shares of its simplex. */
const JUNCTION_STEPS = [0.2, 0.14, 0.09, 0.06, 0.04, 0.02];

/** The arrays that every thread sees. */
export interface Located {
  /** The lattice's vertices, in voxel coordinates, as warping leaves them; and their materials. */
  vertices: Float64Array;
  materials: Uint16Array;
  /** For each interface point, the vertices of its simplex, filled up with -1, and its weights for those. */
  simplices: Int32Array;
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
    const data = this.simplices;
    return data[4 * point + 2] < 0 ? 2 : data[4 * point + 3] < 0 ? 3 : 4;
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
    const order = this.orderOf(point);
    const corners = this.simplices;
    const weights = this.weights;
    const at = 4 * point;
    const { sampler, materials, values } = this;
    if (order === 2) {
      weights[at + 1] = this.bisect(corners[at], corners[at + 1], 0, 1, BISECTIONS, 0);
      weights[at] = 1 - weights[at + 1];
      return;
    }
    weights.fill(1 / order, at, at + order);
    // The point moves away from the vertices whose materials are ahead, and cannot leave its simplex.
    for (const step of JUNCTION_STEPS) {
      let mean = 0;
      let spread = 0;
      let sum = 0;
      this.positionOf(point, this.probe, 0);
      sampler.load(this.probe);
      for (let n = 0; n < order; n++) {
        mean += (values[n] = sampler.valueOf(materials[corners[at + n]])) / order;
      }
      for (let n = 0; n < order; n++) spread = Math.max(spread, Math.abs(values[n] - mean));
      if (spread < 1e-6) break;
      for (let n = 0; n < order; n++) {
        sum += weights[at + n] = Math.max(
          0,
          weights[at + n] - (step * (values[n] - mean)) / spread,
        );
      }
      for (let n = 0; n < order; n++) weights[at + n] /= sum;
    }
  }

  /** Where a third material lies between the ends' two, they share its part of the edge equally. `side` says whose end of it is sought. */
  private bisect(
    a: number,
    b: number,
    low: number,
    high: number,
    steps: number,
    side: number,
  ): number {
    const { materials, sampler } = this;
    for (; steps > 0; steps--) {
      const middle = (low + high) / 2;
      const found = this.loadOn(a, b, middle);
      if (found === materials[a] || (side > 0 && found !== materials[b])) low = middle;
      else if (found === materials[b] || side < 0) high = middle;
      else {
        return (
          (this.bisect(a, b, low, middle, steps, -1) + this.bisect(a, b, middle, high, steps, 1)) /
          2
        );
      }
    }
    if (side !== 0) return (low + high) / 2;
    this.loadOn(a, b, low);
    const ahead = sampler.valueOf(materials[a]) - sampler.valueOf(materials[b]);
    this.loadOn(a, b, high);
    const share = ahead / (ahead + sampler.valueOf(materials[b]) - sampler.valueOf(materials[a]));
    return low + (high - low) * (share > 0 ? Math.min(1, share) : 0);
  }

  private loadOn(a: number, b: number, share: number): number {
    const { probe, vertices } = this;
    for (let k = 0; k < 3; k++) {
      probe[k] = vertices[3 * a + k] + share * (vertices[3 * b + k] - vertices[3 * a + k]);
    }
    return this.sampler.load(probe);
  }
}
