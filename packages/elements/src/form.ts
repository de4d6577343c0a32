import { recurrence } from './jacobi.js';

/** The numbers that a differential form of a degree has at a point. */
export function componentsOf(degree: number): number {
  return degree > 3 ? 0 : degree % 3 === 0 ? 1 : 3;
}

/** The most points that a form has at once: enough to make its loops worth their set-up, and few enough for the cache. */
export const BATCH = 64;

/** Plain arrays are made several times faster than typed ones. The last entry makes the engine store these as doubles. */
const ZEROS = /* @__PURE__ */ Array.from({ length: 3 * BATCH + 1 }, (_, at) =>
  at < 3 * BATCH ? 0 : 0.5,
);
const zeros = (length: number): number[] => ZEROS.slice(0, length);

function addProduct(
  out: number[],
  to: number,
  factor: number,
  a: number[],
  i: number,
  b: number[],
  j: number,
  count: number,
): void {
  for (let p = 0; p < count; p++) out[to + p] += factor * a[i + p] * b[j + p];
}

/** Adds `sign` times the wedge product of two forms' components, each stored point after point. */
function addWedge(
  out: number[],
  sign: number,
  degreeA: number,
  a: number[],
  degreeB: number,
  b: number[],
  count: number,
): void {
  if (degreeA + degreeB > 3) return;
  for (let k = 0; k < Math.max(componentsOf(degreeA), componentsOf(degreeB)); k++) {
    const at = k * count;
    if (degreeA === 0) addProduct(out, at, sign, a, 0, b, at, count);
    else if (degreeB === 0) addProduct(out, at, sign, a, at, b, 0, count);
    else if (degreeA + degreeB === 3) addProduct(out, 0, sign, a, at, b, at, count);
    else {
      const next = ((k + 1) % 3) * count;
      const last = ((k + 2) % 3) * count;
      addProduct(out, at, sign, a, next, b, last, count);
      addProduct(out, at, -sign, a, last, b, next, count);
    }
  }
}

/**
 * A differential form and its exterior derivative at some points. Degrees 0 to 3 are the fields of
 * H1, H(curl), H(div) and L2. Bases are written once in this algebra, and their derivatives follow.
 */
export class Form {
  readonly degree: number;
  readonly count: number;
  readonly value: number[];
  readonly slope: number[];

  constructor(degree: number, count: number) {
    this.degree = degree;
    this.count = count;
    this.value = zeros(count * componentsOf(degree));
    this.slope = zeros(count * componentsOf(degree + 1));
  }

  /** The functions x, y and z. */
  static coordinates(points: Float64Array): Form[] {
    return [0, 1, 2].map((axis) => {
      const form = new Form(0, points.length / 3);
      for (let p = 0; p < form.count; p++) form.value[p] = points[3 * p + axis];
      form.slope.fill(1, axis * form.count, (axis + 1) * form.count);
      return form;
    });
  }

  /** The function 1 at the same points. */
  one(): Form {
    const result = new Form(0, this.count);
    result.value.fill(1);
    return result;
  }

  /** `own` times this, plus `factor` times the other. */
  plus(other: Form, factor = 1, own = 1): Form {
    const result = new Form(this.degree, this.count);
    for (let at = 0; at < this.value.length; at++) {
      result.value[at] = own * this.value[at] + factor * other.value[at];
    }
    for (let at = 0; at < this.slope.length; at++) {
      result.slope[at] = own * this.slope[at] + factor * other.slope[at];
    }
    return result;
  }

  minus(other: Form): Form {
    return this.plus(other, -1);
  }

  /** The wedge product: scaling, or the cross or dot product. */
  times(other: Form): Form {
    const { degree, count } = this;
    const result = new Form(degree + other.degree, count);
    addWedge(result.value, 1, degree, this.value, other.degree, other.value, count);
    addWedge(result.slope, 1, degree + 1, this.slope, other.degree, other.value, count);
    addWedge(
      result.slope,
      degree % 2 ? -1 : 1,
      degree,
      this.value,
      other.degree + 1,
      other.slope,
      count,
    );
    return result;
  }

  /** The gradient, curl or divergence. */
  d(): Form {
    const result = new Form(this.degree + 1, this.count);
    for (let at = 0; at < this.slope.length; at++) result.value[at] = this.slope[at];
    return result;
  }

  /** This function to the powers 0 to `highest`. */
  powers(highest: number): Form[] {
    const result = [this.one()];
    while (result.length <= highest) result.push(this.times(result[result.length - 1]));
    return result;
  }
}

/** The Jacobi polynomials of x / scale of degree 0 to `highest`, each times `scale` to its degree, so that nothing is divided. */
export function jacobiForms(
  highest: number,
  alpha: number,
  beta: number,
  x: Form,
  scale = x.one(),
): Form[] {
  const result = highest < 0 ? [] : [x.one()];
  const square = scale.times(scale);
  for (let n = 1; n <= highest; n++) {
    const [a, b, c] = recurrence(n, alpha, beta);
    const leading = x.plus(scale, b, a).times(result[n - 1]);
    result.push(n === 1 ? leading : leading.plus(square.times(result[n - 2]), -c));
  }
  return result;
}
