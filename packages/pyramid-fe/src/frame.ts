import { Form, jacobiForms, simplexPolynomials, tensorShapes, type Shape } from '@tetkit/elements';

/** The corner of a pyramid that is its apex. */
export const APEX = 4;

/** Nearer to the apex than this, the direction from it is lost in rounding. */
const APEX_RADIUS = 1e-14;

/** The distance that stands for the apex: no value can tell it from 0, and its powers cancel without underflow. */
const VANISHING = 1e-30;

/** No function holds t to a power that is more than this above its element's order. */
const EXTRA_POWERS = 3;

/** x and y at each corner of the base. */
const BASE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** The coordinates of a base edge, and of the triangle above it. */
export interface Side {
  /** The two coordinates along the edge, which are constant towards the apex. */
  along: Form[];
  /** 1 on the triangle, and 0 on the one across. */
  blend: Form;
  /** The triangle's barycentric coordinates, with the apex last. */
  triangle: Form[];
}

/** t = 1 - z, kept from 0 so that it can divide. */
function depthBelowApex(z: Form): Form {
  const t = z.one().minus(z);
  for (let p = 0; p < t.count; p++) {
    if (Math.abs(t.values[p]) < APEX_RADIUS) t.values[p] = VANISHING;
  }
  return t;
}

/** x / t or y / t, given that coordinate and its axis. */
function collapse(coordinate: Form, axis: number, t: Form): Form {
  const { count } = t;
  const ratio = new Form(0, count);
  for (let p = 0; p < count; p++) {
    const depth = t.values[p];
    ratio.values[p] = depth === VANISHING ? 0.5 : coordinate.values[p] / depth;
    ratio.derivatives[axis * count + p] = 1 / depth;
    ratio.derivatives[2 * count + p] = ratio.values[p] / depth;
  }
  return ratio;
}

/**
 * The collapsed coordinates a = x / t, b = y / t and t = 1 - z at some points, in which every function
 * on the pyramid is a polynomial. At the apex, where gradients have no one limit, a = b = ½ takes that
 * from the middle of the base.
 */
export class Frame {
  /** 1 - a and a, then 1 - b and b. */
  readonly square: Form[][];
  readonly z: Form;
  readonly t: Form;
  /** t to the powers 0, 1, 2, … */
  readonly powers: Form[];
  /** dx∧dy∧dz. */
  readonly volume: Form;

  constructor(points: Float64Array, order: number) {
    const [x, y, z] = Form.coordinates(points);
    this.z = z;
    this.t = depthBelowApex(z);
    const a = collapse(x, 0, this.t);
    const b = collapse(y, 1, this.t);
    this.square = [
      [a.one().minus(a), a],
      [b.one().minus(b), b],
    ];
    this.powers = this.t.powers(order + EXTRA_POWERS);
    this.volume = x.d().times(y.d()).times(z.d());
  }

  /** The two coordinates of the square that are 1 at a corner of the base. */
  squareAt(corner: number): Form[] {
    return BASE[corner].map((end, axis) => this.square[axis][end]);
  }

  /** The rational function of a vertex. */
  vertex(corner: number): Form {
    if (corner === APEX) return this.z;
    const [a, b] = this.squareAt(corner);
    return this.t.times(a).times(b);
  }

  /** The linear function that equals a base vertex's on the two triangles there. */
  linearVertex(corner: number): Form {
    const [a, b] = this.squareAt(corner);
    return a.plus(b).minus(a.one()).times(this.t);
  }

  /** The side on the base edge between two corners. */
  side(from: number, to: number): Side {
    const axis = BASE[from][0] === BASE[to][0] ? 1 : 0;
    const along = [this.squareAt(from)[axis], this.squareAt(to)[axis]];
    return {
      along,
      blend: this.squareAt(from)[1 - axis],
      triangle: [...along.map((form) => form.times(this.t)), this.z],
    };
  }

  /** Products of Legendre polynomials on the square; a shape's order is the higher of its two degrees. */
  squarePolynomials(highest: number): Shape[] {
    const [inA, inB] = this.square.map((line) => simplexPolynomials(line, highest, 0));
    return tensorShapes(inA, inB);
  }

  /**
   * A form times Jacobi polynomials in z, as shapes of the orders `lowest` to `highest`.
   *
   * @param power - The power of t in the form. The polynomials' weight allows for it, which keeps the shapes nearly orthogonal.
   * @param beta - The power of z in that weight.
   */
  timesPolynomialsInZ(
    form: Form,
    power: number,
    lowest: number,
    highest: number,
    beta = 1,
  ): Shape[] {
    const polynomials = jacobiForms(highest - lowest, 2 * power + 2, beta, this.z.minus(this.t));
    return polynomials.map((factor, degree) => ({
      form: form.times(factor),
      order: lowest + degree,
    }));
  }
}
