import { EDGE_ENDS, EDGE_STARTS, squaredDistanceBetween } from '@tetkit/core/internal';
import { TetShape, type TetShapeOptions } from '@tetkit/editing';
import { HybridShape, type ExactVertices } from '../insertion/exact.js';
import { HALVING } from './schedule.js';

/** The number of the edge between two corners of a tet. */
function edgeOf(a: number, b: number): number {
  const joins = (e: number): boolean =>
    EDGE_STARTS[e] + EDGE_ENDS[e] === a + b && (EDGE_STARTS[e] === a || EDGE_ENDS[e] === a);
  return [0, 1, 2, 3, 4, 5].findIndex(joins);
}

/** Even permutations of a tet's corners that pair corner 0 with each of the others. */
const PAIRINGS = [
  [0, 1, 2, 3],
  [0, 2, 3, 1],
  [0, 3, 1, 2],
];

/** For each corner, the edges to corners 0 to 3, with -1 for itself. Halving leaves a copy of the tet there. */
export const CORNER_TETS = [0, 1, 2, 3].map((corner) =>
  [0, 1, 2, 3].map((other) => (other === corner ? -1 : edgeOf(corner, other))),
);

/** For each diagonal of the octahedron that is left between those copies, the four positive tets round it, by the edges whose middles they join. */
export const INNER_TETS = PAIRINGS.map(([a, b, c, d]) => {
  const ring = [edgeOf(a, c), edgeOf(a, d), edgeOf(b, d), edgeOf(b, c)];
  return Int32Array.from(
    ring.flatMap((e, n) => [edgeOf(a, b), edgeOf(c, d), e, ring[(n + 1) % 4]]),
  );
});

/** The octahedron within a tet whose edges are halved, and the best way to cut it into four (Bey 1995). */
export class Octahedron {
  /** The rating of the worst tet round the diagonal that was last chosen; Infinity if it was not needed. */
  rating = Infinity;
  private readonly shape: TetShape;
  private readonly middles = new Float64Array(18);

  constructor(options: TetShapeOptions) {
    this.shape = new TetShape(options);
  }

  /** The place in {@link INNER_TETS} of the best diagonal, for the tet whose corners start at `tets[at]` and that has some rating. */
  choose(points: Float64Array, tets: Int32Array, at: number, ownRating: number): number {
    const { middles } = this;
    for (let e = 0; e < 6; e++) {
      const a = 3 * tets[at + EDGE_STARTS[e]];
      const b = 3 * tets[at + EDGE_ENDS[e]];
      for (let k = 0; k < 3; k++) middles[3 * e + k] = (points[a + k] + points[b + k]) / 2;
    }
    let best = this.shortestDiagonal();
    this.rating = ownRating > HALVING.safeRating ? Infinity : this.rateRound(INNER_TETS[best]);
    if (this.rating > HALVING.goodParts) return best;
    for (const other of [(best + 1) % 3, (best + 2) % 3]) {
      const rating = this.rateRound(INNER_TETS[other]);
      if (rating <= this.rating) continue;
      best = other;
      this.rating = rating;
    }
    return best;
  }

  private shortestDiagonal(): number {
    let shortest = 0;
    let least = Infinity;
    for (let diagonal = 0; diagonal < 3; diagonal++) {
      const inner = INNER_TETS[diagonal];
      const squared = squaredDistanceBetween(this.middles, inner[0], inner[1]);
      if (squared >= least) continue;
      shortest = diagonal;
      least = squared;
    }
    return shortest;
  }

  private rateRound(inner: Int32Array): number {
    let worst = Infinity;
    for (let at = 0; at < 16; at += 4) {
      const rating = this.shape.rate(
        this.middles,
        inner[at],
        inner[at + 1],
        inner[at + 2],
        inner[at + 3],
      );
      worst = Math.min(worst, rating);
    }
    return worst;
  }
}

/** Rates a tet by the worst of the eight that halving will make of it. Four are copies of itself. */
export class HalvedShape extends HybridShape {
  private readonly octahedron: Octahedron;
  private readonly corners = new Int32Array(4);

  constructor(exact: ExactVertices, options: TetShapeOptions) {
    super(exact, options);
    this.octahedron = new Octahedron(options);
  }

  override rate(points: Float64Array, a: number, b: number, c: number, d: number): number {
    const own = super.rate(points, a, b, c, d);
    if (own > HALVING.safeRating || own < HALVING.leastRating) return own;
    const { corners, octahedron } = this;
    corners[0] = a;
    corners[1] = b;
    corners[2] = c;
    corners[3] = d;
    octahedron.choose(points, corners, 0, own);
    return Math.min(own, octahedron.rating);
  }
}
