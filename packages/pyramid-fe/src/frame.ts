import { Form, jacobiForms, shape, type Shape } from '@tetkit/elements/internal';

/** Nearer to the apex than this, the direction from it is lost in rounding. */
const APEX = 1e-14;
/** The distance that stands for the apex: no value can tell it from 0, and its powers cancel without underflow. */
const VANISHING = 1e-30;

/** For each corner of the base, whether x and y are 1 there. */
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
    const count = z.count;
    this.z = z;
    this.t = z.one().minus(z);
    const t = this.t.value;
    for (let p = 0; p < count; p++) if (Math.abs(t[p]) < APEX) t[p] = VANISHING;
    this.square = [x, y].map(({ value }, axis) => {
      const ratio = new Form(0, count);
      for (let p = 0; p < count; p++) {
        ratio.value[p] = t[p] === VANISHING ? 0.5 : value[p] / t[p];
        ratio.slope[axis * count + p] = 1 / t[p];
        ratio.slope[2 * count + p] = ratio.value[p] / t[p];
      }
      return [z.one().minus(ratio), ratio];
    });
    this.powers = this.t.powers(order + 3);
    this.volume = x.d().times(y.d()).times(z.d());
  }

  /** The two coordinates of the square that are 1 at a corner of the base. */
  at(corner: number): Form[] {
    return BASE[corner].map((end, axis) => this.square[axis][end]);
  }

  /** The rational function of a vertex. */
  vertex(corner: number): Form {
    return corner === 4
      ? this.z
      : this.at(corner).reduce((product, factor) => product.times(factor), this.t);
  }

  /** The linear function that equals a base vertex's on the two triangles there. */
  linearVertex(corner: number): Form {
    const [a, b] = this.at(corner);
    return a.plus(b).minus(a.one()).times(this.t);
  }

  side(from: number, to: number): Side {
    const axis = BASE[from][0] === BASE[to][0] ? 1 : 0;
    const along = [from, to].map((corner) => this.at(corner)[axis]);
    return {
      along,
      blend: this.at(from)[1 - axis],
      triangle: [...along.map((form) => form.times(this.t)), this.z],
    };
  }

  /** A form that holds t to `power`, times polynomials in z that keep it nearly orthogonal, from order `lowest` to `highest`. */
  rising(form: Form, power: number, lowest: number, highest: number, beta = 1): Shape[] {
    return jacobiForms(highest - lowest, 2 * power + 2, beta, this.z.minus(this.t)).map(
      (factor, degree) => shape(form.times(factor), lowest + degree),
    );
  }
}
