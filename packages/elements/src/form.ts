import { TetkitError } from '@tetkit/core';
import { requirePoints } from '@tetkit/core/internal';

/** The number of components of a differential form of each degree. The derivative of a 3-form has none. */
const COMPONENTS = [1, 3, 3, 1];

export function componentsOf(degree: number): number {
  return degree < COMPONENTS.length ? COMPONENTS[degree] : 0;
}

/** The points that an element evaluates at once: enough to make a form's loops worth their set-up, and few enough for the cache. */
export const BATCH = 64;

/** Plain arrays are made several times faster than typed ones. The last entry makes the engine store these as doubles. */
const ZEROS = /* @__PURE__ */ Array.from({ length: 3 * BATCH + 1 }, (_, at) =>
  at < 3 * BATCH ? 0 : 0.5,
);

function zeros(length: number): number[] {
  return length < ZEROS.length ? ZEROS.slice(0, length) : new Array<number>(length).fill(0);
}

/** Adds `sign` times the product of two components, each of `count` numbers from the given start. */
function addProduct(
  out: number[],
  outStart: number,
  sign: number,
  a: number[],
  aStart: number,
  b: number[],
  bStart: number,
  count: number,
): void {
  for (let p = 0; p < count; p++) out[outStart + p] += sign * a[aStart + p] * b[bStart + p];
}

/** Adds `sign` times the wedge product of two forms at `count` points. */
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
  const components = Math.max(componentsOf(degreeA), componentsOf(degreeB));
  for (let k = 0; k < components; k++) {
    const at = k * count;
    if (degreeA === 0) {
      addProduct(out, at, sign, a, 0, b, at, count);
    } else if (degreeB === 0) {
      addProduct(out, at, sign, a, at, b, 0, count);
    } else if (degreeA + degreeB === 3) {
      // A 1-form and a 2-form give their dot product.
      addProduct(out, 0, sign, a, at, b, at, count);
    } else {
      // Two 1-forms give their cross product.
      const next = ((k + 1) % 3) * count;
      const last = ((k + 2) % 3) * count;
      addProduct(out, at, sign, a, next, b, last, count);
      addProduct(out, at, -sign, a, last, b, next, count);
    }
  }
}

function mismatch(action: string, a: Form, b: Form): TetkitError {
  return new TetkitError(
    'bad-option',
    `cannot ${action} a ${a.degree}-form at ${a.count} points and a ${b.degree}-form at ${b.count} points`,
  );
}

/**
 * A differential form and its exterior derivative at some points. Degrees 0 to 3 are the fields of
 * H1, H(curl), H(div) and L2. A basis is written once in this algebra, and its derivatives follow by
 * the product rule. No operation changes its operands.
 *
 * @example
 * ```ts
 * import { Form } from '@tetkit/elements';
 *
 * const [x, y] = Form.coordinates([0.5, 0.25, 0]);
 * const swirl = x.times(y.d()).minus(y.times(x.d())); // x∇y - y∇x
 * console.log(swirl.derivatives.join(' ')); // 0 0 2
 * ```
 */
export class Form {
  /** 0 for a function, 1 and 2 for vector fields, and 3 for a density. */
  readonly degree: number;
  /** The number of points. */
  readonly count: number;
  /** Component `k` at point `p` is at `k * count + p`. Degrees 1 and 2 have three components, and the others one. */
  readonly values: number[];
  /** The gradient, curl or divergence, in the same layout; empty for degree 3. */
  readonly derivatives: number[];

  /** The form that is 0 at `count` points. Fill in its arrays to make one that the operations cannot. */
  constructor(degree: number, count: number) {
    this.degree = degree;
    this.count = count;
    this.values = zeros(count * componentsOf(degree));
    this.derivatives = zeros(count * componentsOf(degree + 1));
  }

  /** The functions x, y and z at the points x, y, z, x, y, z, … */
  static coordinates(points: ArrayLike<number>): Form[] {
    const count = requirePoints(points).length / 3;
    return [0, 1, 2].map((axis) => {
      const form = new Form(0, count);
      for (let p = 0; p < count; p++) form.values[p] = points[3 * p + axis];
      form.derivatives.fill(1, axis * count, (axis + 1) * count);
      return form;
    });
  }

  /** The function 1 at the same points. */
  one(): Form {
    const result = new Form(0, this.count);
    result.values.fill(1);
    return result;
  }

  /** `ownFactor` times this form, plus `factor` times another of the same degree. */
  plus(other: Form, factor = 1, ownFactor = 1): Form {
    const { degree, count, values, derivatives } = this;
    if (other.degree !== degree || other.count !== count) throw mismatch('add', this, other);
    const result = new Form(degree, count);
    for (let at = 0; at < values.length; at++) {
      result.values[at] = ownFactor * values[at] + factor * other.values[at];
    }
    for (let at = 0; at < derivatives.length; at++) {
      result.derivatives[at] = ownFactor * derivatives[at] + factor * other.derivatives[at];
    }
    return result;
  }

  /** This form less another of the same degree. */
  minus(other: Form): Form {
    return this.plus(other, -1);
  }

  /** This form times a number. */
  scaled(factor: number): Form {
    return this.plus(this, 0, factor);
  }

  /** The wedge product, whose degree is the sum of the two: a scaling, a cross product or a dot product. */
  times(other: Form): Form {
    const { degree, count, values, derivatives } = this;
    if (other.count !== count) throw mismatch('multiply', this, other);
    const result = new Form(degree + other.degree, count);
    addWedge(result.values, 1, degree, values, other.degree, other.values, count);
    // The product rule: d(a∧b) = da∧b ± a∧db, with a minus if the degree of a is odd.
    const sign = degree % 2 === 0 ? 1 : -1;
    addWedge(result.derivatives, 1, degree + 1, derivatives, other.degree, other.values, count);
    addWedge(result.derivatives, sign, degree, values, other.degree + 1, other.derivatives, count);
    return result;
  }

  /** The exterior derivative, of one degree more: the gradient, curl or divergence. */
  d(): Form {
    const result = new Form(this.degree + 1, this.count);
    for (let at = 0; at < this.derivatives.length; at++) result.values[at] = this.derivatives[at];
    return result;
  }

  /** This function to the powers 0 to `highest`. */
  powers(highest: number): Form[] {
    const result = [this.one()];
    for (let n = 1; n <= highest; n++) result.push(this.times(result[n - 1]));
    return result;
  }
}
