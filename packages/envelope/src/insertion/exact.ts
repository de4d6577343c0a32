import { quotient, toIntegers } from '@tetkit/core/internal';
import { TetShape } from '@tetkit/smoothing/internal';

/** x, y and z as fractions with a common positive denominator, which comes last. */
type Rational = bigint[];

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
  private readonly entries = new Map<number, { rational: Rational; rounded: Float64Array }>();
  /** How many were ever made. */
  made = 0;

  get size(): number {
    return this.entries.size;
  }

  vertices(): number[] {
    return [...this.entries.keys()];
  }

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
    const entry = this.has(points, v) && this.entries.get(v);
    return entry
      ? entry.rational
      : toIntegers([points[3 * v], points[3 * v + 1], points[3 * v + 2], 1]).integers;
  }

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
    const [p, q] = [a, b].map((end) => this.rationalOf(points, end));
    const [toP, toQ] = [p, q]
      .map((end) => volumeOf([...plane, end]))
      .map((volume) => (volume < 0n ? -volume : volume));
    const rational = p.map((_, k) => toQ * p[k] + toP * q[k]);
    const rounded = new Float64Array(3).map((_, k) => quotient(rational[k], rational[3]));
    this.entries.set(v, { rational, rounded });
    this.made++;
    return rounded;
  }

  /** Rounds a vertex, if `isSafe` says yes while it is rounded. */
  round(v: number, isSafe: () => boolean): boolean {
    const entry = this.entries.get(v);
    this.entries.delete(v);
    if (!entry || isSafe()) return true;
    this.entries.set(v, entry);
    return false;
  }
}

/** A rating below which rounding the vertices could change its sign. */
const DOUBTFUL = 1e-3;

/** The shape of tets whose vertices may be exact. */
export class HybridShape extends TetShape {
  private readonly exact: ExactVertices;

  constructor(exact: ExactVertices, angles: boolean, needleWeight = 1) {
    super(angles, needleWeight);
    this.exact = exact;
  }

  override of(points: Float64Array, a: number, b: number, c: number, d: number): number {
    const rating = super.of(points, a, b, c, d);
    const { exact } = this;
    if (
      exact.size === 0 ||
      rating < -DOUBTFUL ||
      !(
        exact.has(points, a) ||
        exact.has(points, b) ||
        exact.has(points, c) ||
        exact.has(points, d)
      )
    ) {
      return rating;
    }
    return exact.isPositive(points, a, b, c, d)
      ? Math.max(rating, 1e-100)
      : Math.min(rating, -1e-100);
  }
}
