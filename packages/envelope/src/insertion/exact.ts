import { quotient, toIntegers } from '@tetkit/core/internal';
import { TetShape, type TetShapeOptions } from '@tetkit/editing';

/** x, y and z as fractions with a common positive denominator, which comes last. */
type Rational = bigint[];

/** A vertex's exact place, and the doubles nearest to it. */
interface ExactPoint {
  rational: Rational;
  rounded: Float64Array;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** A number with the sign of the volume of a tet; it is six times that, times the four denominators and the first's square. */
function volumeOf([a, ...others]: Rational[]): bigint {
  const [u, v, w] = others.map((p) => [0, 1, 2].map((k) => p[k] * a[3] - a[k] * p[3]));
  return (
    u[0] * (v[1] * w[2] - v[2] * w[1]) +
    u[1] * (v[2] * w[0] - v[0] * w[2]) +
    u[2] * (v[0] * w[1] - v[1] * w[0])
  );
}

/**
 * The vertices that cannot be rounded yet (Hu et al. 2018, section 3.4). The mesh holds the nearest doubles,
 * and a vertex stops being exact when anything moves it from there.
 */
export class ExactVertices {
  private readonly entries = new Map<number, ExactPoint>();
  /** How many were ever made. */
  made = 0;

  /** How many are not rounded yet, with any that have moved since they were made. */
  get size(): number {
    return this.entries.size;
  }

  vertices(): number[] {
    return [...this.entries.keys()];
  }

  /** Whether a vertex was made exact, and has not moved since. */
  has(points: Float64Array, v: number): boolean {
    const rounded = this.entries.get(v)?.rounded;
    return (
      rounded !== undefined &&
      rounded[0] === points[3 * v] &&
      rounded[1] === points[3 * v + 1] &&
      rounded[2] === points[3 * v + 2]
    );
  }

  private rationalOf(points: Float64Array, v: number): Rational {
    const entry = this.entries.get(v);
    if (entry && this.has(points, v)) return entry.rational;
    return toIntegers([points[3 * v], points[3 * v + 1], points[3 * v + 2], 1]).integers;
  }

  /** Whether the tet on four vertices, exact or not, has a positive volume. */
  isPositive(points: Float64Array, ...tet: number[]): boolean {
    return volumeOf(tet.map((v) => this.rationalOf(points, v))) > 0n;
  }

  /** Puts vertex `v` exactly where the edge from `a` to `b` crosses the plane of a triangle, and returns the doubles nearest to that. */
  cut(
    points: Float64Array,
    v: number,
    a: number,
    b: number,
    triangle: ArrayLike<number>,
  ): Float64Array {
    const plane = Array.from(triangle, (corner) => this.rationalOf(points, corner));
    const p = this.rationalOf(points, a);
    const q = this.rationalOf(points, b);
    // Each end is weighted by the other's distance from the plane.
    const toP = magnitude(volumeOf([...plane, p]));
    const toQ = magnitude(volumeOf([...plane, q]));
    const rational = p.map((_, k) => toQ * p[k] + toP * q[k]);
    const rounded = new Float64Array(3).map((_, k) => quotient(rational[k], rational[3]));
    this.entries.set(v, { rational, rounded });
    this.made++;
    return rounded;
  }

  /** Rounds a vertex, if `isSafe` says yes while it is rounded. Returns whether it is rounded now. */
  round(v: number, isSafe: () => boolean): boolean {
    const entry = this.entries.get(v);
    this.entries.delete(v);
    if (!entry || isSafe()) return true;
    this.entries.set(v, entry);
    return false;
  }
}

/** A tet rated below minus this is inverted by more than rounding can explain, so it needs no exact test. */
const DOUBTFUL = 1e-3;
/** Stands in for a rating whose sign rounding has lost. It is so near 0 that only its sign counts. */
const BARELY = 1e-100;

/** The shape of tets whose vertices may be exact: rated on the rounded points, but with the exact sign. */
export class HybridShape extends TetShape {
  private readonly exact: ExactVertices;

  constructor(exact: ExactVertices, options: TetShapeOptions) {
    super(options);
    this.exact = exact;
  }

  override rate(points: Float64Array, a: number, b: number, c: number, d: number): number {
    const rating = super.rate(points, a, b, c, d);
    const { exact } = this;
    if (exact.size === 0 || rating < -DOUBTFUL) return rating;
    const hasExactVertex =
      exact.has(points, a) || exact.has(points, b) || exact.has(points, c) || exact.has(points, d);
    if (!hasExactVertex) return rating;
    if (exact.isPositive(points, a, b, c, d)) return Math.max(rating, BARELY);
    return Math.min(rating, -BARELY);
  }
}
