import { orient, type TetMesh } from '@tetkit/core';
import { sequence } from '@tetkit/core/internal';
import { BoxSearch, buildBvh, closestPoint, segmentsOf, type Bvh } from '@tetkit/surface';

/** A point whose least weight is above this is in the tet, but for rounding. */
const INSIDE = -1e-9;

/** For a point outside the mesh, the search widens by this factor until it meets a tet that suits. */
const WIDENING = 4;

/** Where some points are in a tet mesh. */
export interface Embedding {
  /** The tet of each point: the one that holds it, or for a point outside one that is near. */
  tets: Int32Array;
  /** Four barycentric weights for each point. They add up to 1, and some are negative for a point outside. */
  weights: Float64Array;
}

/** A hierarchy of the tets' boxes, each given as the segment along its diagonal. */
function boxTree({ points, tets }: TetMesh): Bvh {
  const count = tets.length / 4;
  const ends = new Float64Array(6 * count);
  for (let t = 0; t < count; t++) {
    for (let k = 0; k < 3; k++) {
      const a = points[3 * tets[4 * t] + k];
      const b = points[3 * tets[4 * t + 1] + k];
      const c = points[3 * tets[4 * t + 2] + k];
      const d = points[3 * tets[4 * t + 3] + k];
      ends[6 * t + k] = Math.min(a, b, c, d);
      ends[6 * t + 3 + k] = Math.max(a, b, c, d);
    }
  }
  return buildBvh(segmentsOf(ends, sequence(2 * count)));
}

/**
 * Finds the tets of a mesh in which points lie.
 *
 * @example
 * ```ts
 * import { TetLocator } from '@tetkit/editing';
 *
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1);
 * const mesh = { points, tets: Int32Array.of(0, 1, 2, 3) };
 * const { tets, weights } = new TetLocator(mesh).locate(Float64Array.of(0.5, 0.25, 0.125));
 * console.log(tets[0], weights.join(' ')); // 0 0.125 0.5 0.25 0.125
 * ```
 */
export class TetLocator {
  private readonly mesh: TetMesh;
  private readonly tree: Bvh;
  private readonly search: BoxSearch;
  /** The corners of a tet, and then the point that is looked for. */
  private readonly five = new Float64Array(15);
  private readonly weights = new Float64Array(4);

  constructor(mesh: TetMesh) {
    this.mesh = mesh;
    this.tree = boxTree(mesh);
    this.search = new BoxSearch(this.tree);
  }

  /**
   * Finds for each point a tet that holds it, or else the near one in which its least weight is greatest.
   * @param suits - Whether a point, by its number, may be given a tet. Default: any.
   */
  locate(
    points: Float64Array,
    suits: (point: number, t: number) => boolean = () => true,
  ): Embedding {
    const count = points.length / 3;
    const found = { tets: new Int32Array(count).fill(-1), weights: new Float64Array(4 * count) };
    const { five } = this;
    for (let q = 0; q < count; q++) {
      for (let k = 0; k < 3; k++) five[12 + k] = points[3 * q + k];
      let best = this.searchWithin(0, -Infinity, q, suits, found);
      if (best > INSIDE) continue;
      const { distance } = closestPoint(this.tree, five[12], five[13], five[14]);
      for (let reach = distance || Number.MIN_VALUE; reach < Infinity; reach *= WIDENING) {
        best = this.searchWithin(reach, best, q, suits, found);
        if (found.tets[q] >= 0) break;
      }
    }
    return found;
  }

  /** Gives point `q` any tet within reach in which its least weight is above `least`, and returns the greatest such weight. */
  private searchWithin(
    reach: number,
    least: number,
    q: number,
    suits: (point: number, t: number) => boolean,
    found: Embedding,
  ): number {
    const { search, five } = this;
    const x = five[12];
    const y = five[13];
    const z = five[14];
    let best = least;
    search.start(x - reach, y - reach, z - reach, x + reach, y + reach, z + reach);
    for (let place = search.next(); place >= 0 && best < 0; place = search.next()) {
      const t = this.tree.order[place];
      if (!suits(q, t)) continue;
      const weight = this.weigh(t);
      if (!(weight > best)) continue;
      best = weight;
      found.tets[q] = t;
      found.weights.set(this.weights, 4 * q);
    }
    return best;
  }

  /** Works out the point's weights in a tet, and returns the least. A flat tet is the last choice. */
  private weigh(t: number): number {
    const { five, weights } = this;
    const { points, tets } = this.mesh;
    for (let corner = 0; corner < 4; corner++) {
      for (let k = 0; k < 3; k++) five[3 * corner + k] = points[3 * tets[4 * t + corner] + k];
    }
    const whole = orient(five, 0, 1, 2, 3);
    if (whole === 0) {
      weights.fill(0.25);
      return -Number.MAX_VALUE;
    }
    weights[0] = orient(five, 4, 1, 2, 3) / whole;
    weights[1] = orient(five, 0, 4, 2, 3) / whole;
    weights[2] = orient(five, 0, 1, 4, 3) / whole;
    weights[3] = orient(five, 0, 1, 2, 4) / whole;
    return Math.min(weights[0], weights[1], weights[2], weights[3]);
  }
}
