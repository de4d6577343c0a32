import { Growable, IntList, sortedFace, TripleTable } from '@tetkit/core/internal';
import type { IndicatorSampler } from '@tetkit/fields/internal';
import type { Background } from './background.js';

/** The shares of long and of short edges within which an interface point violates (Bronson et al. 2012, section 3.3). */
const ALPHA_LONG = 0.203,
  ALPHA_SHORT = 0.357;
const BISECTIONS = 4;
/** The steps by which a triple or a quadruple is sought, as shares of its simplex. */
const JUNCTION_STEPS = [0.2, 0.14, 0.09, 0.06, 0.04, 0.02];

/** The cuts, triples and quadruples of a lattice: at most one in each edge, face and tet (section 3.2). */
export class InterfacePoints {
  /** The lattice's vertices, in voxel coordinates, as warping leaves them; and their materials. */
  readonly vertices: Float64Array;
  readonly materials: Uint16Array;
  /** For each point, the vertices of its simplex, filled up with -1, and its weights for those. */
  readonly simplices = new IntList();
  readonly weights = new Growable(Float64Array);
  /** The tets that have several materials. */
  readonly mixed = new IntList();
  private readonly table = new TripleTable(1 << 16);
  private readonly lattice: Int32Array;
  private readonly sampler: IndicatorSampler;
  private readonly probe = new Float64Array(3);
  private readonly values = new Float64Array(4);

  constructor({ homes, tets, lattice }: Background, sampler: IndicatorSampler) {
    this.vertices = homes.slice();
    this.lattice = lattice;
    this.sampler = sampler;
    const materials = (this.materials = new Uint16Array(homes.length / 3).map((_, v) =>
      sampler.load(homes, 3 * v),
    ));
    for (let h = 0; h < tets.length; h += 4) {
      const first = materials[tets[h]];
      if (
        materials[tets[h + 1]] === first &&
        materials[tets[h + 2]] === first &&
        materials[tets[h + 3]] === first
      )
        continue;
      let triples = 0;
      this.mixed.push(h >> 2);
      for (let i = 0; i < 3; i++)
        for (let j = i + 1; j < 4; j++)
          if (materials[tets[h + i]] !== materials[tets[h + j]])
            this.add(
              sortedFace(this.table, tets[h + i], tets[h + j], -1, true),
              tets[h + i],
              tets[h + j],
              -1,
              -1,
            );
      for (let away = h; away < h + 4; away++) {
        const a = tets[away ^ 1],
          b = tets[away ^ 2],
          c = tets[away ^ 3];
        if (
          materials[a] === materials[b] ||
          materials[b] === materials[c] ||
          materials[a] === materials[c]
        )
          continue;
        this.add(sortedFace(this.table, a, b, c, true), a, b, c, -1);
        triples++;
      }
      if (triples === 4)
        this.add(this.table.add(-2, -2, h >> 2), tets[h], tets[h + 1], tets[h + 2], tets[h + 3]);
    }
  }

  get count(): number {
    return this.table.size;
  }

  private add(point: number, a: number, b: number, c: number, d: number): void {
    if (4 * point < this.simplices.length) return;
    this.simplices.push4(a, b, c, d);
    this.weights.reserve(4);
    this.weights.length += 4;
    this.locate(point);
  }

  /** The point of an edge or a face, or -1. */
  find(a: number, b: number, c = -1): number {
    const { materials } = this;
    return materials[a] === materials[b] ||
      (c >= 0 && (materials[c] === materials[a] || materials[c] === materials[b]))
      ? -1
      : sortedFace(this.table, a, b, c, false);
  }

  findInTet(t: number): number {
    return this.table.find(-2, -2, t);
  }

  /** 2 for a cut, 3 for a triple, 4 for a quadruple. */
  orderOf(point: number): number {
    const { data } = this.simplices;
    return data[4 * point + 2] < 0 ? 2 : data[4 * point + 3] < 0 ? 3 : 4;
  }

  /** A coordinate that all its vertices share is exact, so points on the image's border are on it. */
  positionOf(point: number, out: Float64Array, at: number): void {
    const { vertices } = this,
      corners = this.simplices.data,
      weights = this.weights.data,
      first = 3 * corners[4 * point];
    for (let k = 0; k < 3; k++) {
      let sum = 0;
      for (let n = 4 * point + 1; n < 4 * point + 4 && corners[n] >= 0; n++)
        sum += weights[n] * (vertices[3 * corners[n] + k] - vertices[first + k]);
      out[at + k] = vertices[first + k] + sum;
    }
  }

  /** Finds a point's weights, for its vertices as they now are. After a warp this is the paper's projection. */
  locate(point: number): void {
    const order = this.orderOf(point),
      corners = this.simplices.data,
      weights = this.weights.data,
      at = 4 * point,
      { sampler, materials, values } = this;
    if (order === 2) {
      weights[at + 1] = this.bisect(corners[at], corners[at + 1], 0, 1, BISECTIONS, 0);
      weights[at] = 1 - weights[at + 1];
      return;
    }
    weights.fill(1 / order, at, at + order);
    // The point moves away from the vertices whose materials are ahead, and cannot leave its simplex.
    for (const step of JUNCTION_STEPS) {
      let mean = 0,
        spread = 0,
        sum = 0;
      this.positionOf(point, this.probe, 0);
      sampler.load(this.probe);
      for (let n = 0; n < order; n++)
        mean += (values[n] = sampler.valueOf(materials[corners[at + n]])) / order;
      for (let n = 0; n < order; n++) spread = Math.max(spread, Math.abs(values[n] - mean));
      if (spread < 1e-6) break;
      for (let n = 0; n < order; n++)
        sum += weights[at + n] = Math.max(
          0,
          weights[at + n] - (step * (values[n] - mean)) / spread,
        );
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
      const middle = (low + high) / 2,
        found = this.loadOn(a, b, middle);
      if (found === materials[a] || (side > 0 && found !== materials[b])) low = middle;
      else if (found === materials[b] || side < 0) high = middle;
      else
        return (
          (this.bisect(a, b, low, middle, steps, -1) + this.bisect(a, b, middle, high, steps, 1)) /
          2
        );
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
    for (let k = 0; k < 3; k++)
      probe[k] = vertices[3 * a + k] + share * (vertices[3 * b + k] - vertices[3 * a + k]);
    return this.sampler.load(probe);
  }

  /** Long edges run along an axis. */
  isLong(a: number, b: number): boolean {
    const { lattice } = this;
    return (
      Number(lattice[3 * a] === lattice[3 * b]) +
        Number(lattice[3 * a + 1] === lattice[3 * b + 1]) +
        Number(lattice[3 * a + 2] === lattice[3 * b + 2]) ===
      2
    );
  }

  alphaOf(a: number, b: number): number {
    return this.isLong(a, b) ? ALPHA_LONG : ALPHA_SHORT;
  }

  /**
   * The vertex, edge or face that a point violates, as a bit for each of its simplex's corners, or 0. All six
   * kinds of figure 5 are one rule: along each edge that leaves that part, the point is within α of it.
   */
  violated(point: number): number {
    const order = this.orderOf(point),
      corners = this.simplices.data,
      weights = this.weights.data,
      at = 4 * point;
    for (let size = 1, part = 0; size < order; size++) {
      let heaviest = -1,
        holds = true;
      for (let n = 0; n < order; n++)
        if (!(part & (1 << n)) && (heaviest < 0 || weights[at + n] > weights[at + heaviest]))
          heaviest = n;
      part |= 1 << heaviest;
      for (let i = 0; i < order; i++)
        for (let j = 0; j < order && part & (1 << i); j++)
          holds &&=
            (part & (1 << j)) !== 0 ||
            weights[at + j] <
              this.alphaOf(corners[at + i], corners[at + j]) * (weights[at + i] + weights[at + j]);
      if (holds) return part;
    }
    return 0;
  }
}
