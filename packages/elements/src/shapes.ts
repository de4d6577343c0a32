import type { Family } from './element.js';
import type { Form } from './form.js';
import { recurrence, requireExponents } from './jacobi.js';

/** A shape function: one function of a basis, at some points. */
export interface Shape {
  /** Its values and derivatives. */
  form: Form;
  /** The lowest order of an element that has it. */
  order: number;
  /** That order in the optimal family of H(curl), which has one more degree across each direction. Default: `order`. */
  optimalOrder?: number;
}

/** The wedge product of each of the first shapes with each of the second. It has the higher of their two orders. */
export function tensorShapes(first: Shape[], second: Shape[]): Shape[] {
  return first.flatMap((a) =>
    second.map((b) => ({
      form: a.form.times(b.form),
      order: Math.max(a.order, b.order),
      optimalOrder: Math.max(a.optimalOrder ?? a.order, b.optimalOrder ?? b.order),
    })),
  );
}

/**
 * The Jacobi polynomials of degree 0 to `highest`, as in {@link jacobi}, of the function `x`.
 *
 * @param scale - Gives the polynomials of `x / scale`, each times `scale` to its degree, so that nothing is divided. Default: 1.
 */
export function jacobiForms(
  highest: number,
  alpha: number,
  beta: number,
  x: Form,
  scale: Form = x.one(),
): Form[] {
  requireExponents(alpha, beta);
  if (highest < 0) return [];
  const result = [x.one()];
  const square = scale.times(scale);
  for (let n = 1; n <= highest; n++) {
    const [a, b, c] = recurrence(n, alpha, beta);
    const leading = x.plus(scale, b, a).times(result[n - 1]);
    result.push(n === 1 ? leading : leading.plus(square.times(result[n - 2]), -c));
  }
  return result;
}

/** The Bernstein polynomials of a degree in which each of some barycentric coordinates occurs, by rising power of the first. */
export function bernsteinForms(coordinates: Form[], degree: number): Form[] {
  const [first, ...rest] = coordinates;
  const powers = first.powers(degree);
  if (rest.length === 0) return [powers[degree]];
  const result: Form[] = [];
  let binomial = 1;
  for (let power = 1; power < degree; power++) {
    binomial = (binomial * (degree - power + 1)) / power;
    const factor = powers[power].scaled(binomial);
    for (const form of bernsteinForms(rest, degree - power)) result.push(form.times(factor));
  }
  return result;
}

/**
 * The lowest-order form of the simplex with these barycentric coordinates: p for a vertex, p∇q - q∇p for an edge, and so on.
 *
 * @example
 * ```ts
 * import { Form, whitneyForm } from '@tetkit/elements';
 *
 * const [x, y] = Form.coordinates([0.5, 0.25, 0]);
 * console.log(whitneyForm([x, y]).values.join(' ')); // -0.25 0.5 0
 * ```
 */
export function whitneyForm(coordinates: Form[]): Form {
  // Each term is one coordinate times the differentials of the others, and their signs alternate.
  const terms = coordinates.map((coordinate, n) =>
    coordinates.toSpliced(n, 1).reduce((product, other) => product.times(other.d()), coordinate),
  );
  return terms.reduce((sum, term, n) => (n % 2 === 0 ? sum.plus(term) : sum.minus(term)));
}

/**
 * Dubiner's polynomials of degree 0 to `highest` on the simplex with these barycentric coordinates.
 * The order of each shape is its degree.
 *
 * @param weight - They are orthogonal under the product of the coordinates to this power.
 */
export function simplexPolynomials(coordinates: Form[], highest: number, weight: number): Shape[] {
  if (highest < 0) return [];
  let result: Shape[] = [{ form: coordinates[0].one(), order: 0 }];
  let sum = coordinates[0];
  // Each further coordinate brings a Jacobi factor, which runs from the simplex so far to the new vertex.
  for (let n = 1; n < coordinates.length; n++) {
    const x = coordinates[n].minus(sum);
    sum = sum.plus(coordinates[n]);
    // The last factor is left unscaled, as the edge functions of Bergot and Duruflé are.
    const scale = n + 1 < coordinates.length ? sum : undefined;
    result = result.flatMap(({ form, order }) => {
      const alpha = 2 * order + n * (weight + 1) - 1;
      const factors = jacobiForms(highest - order, alpha, weight, x, scale);
      return factors.map((factor, degree) => ({ form: form.times(factor), order: order + degree }));
    });
  }
  return result;
}

/** Every way to choose `size` of some items. */
function subsetsOf<T>(items: T[], size: number): T[][] {
  const subsets: T[][] = [];
  for (let mask = 0; mask < 1 << items.length; mask++) {
    const chosen = items.filter((_, n) => (mask >> n) & 1);
    if (chosen.length === size) subsets.push(chosen);
  }
  return subsets;
}

/**
 * The forms of a degree, up to order `highest`, that belong to the simplex with these barycentric
 * coordinates and have no trace on its boundary. They are each Whitney form at its first vertex, times the
 * other coordinates, times polynomials. For 1-forms these are the edge, face and interior functions of
 * Bergot and Duruflé 2013, Proposition 2.
 *
 * @param linear - What stands for the coordinates in the polynomials, where they are not linear themselves.
 */
export function simplexShapes(
  degree: number,
  coordinates: Form[],
  highest: number,
  linear: Form[] = coordinates,
): Shape[] {
  const [first, ...rest] = coordinates;
  const lowest = coordinates.length - degree;
  if (lowest < 1) return [];
  const polynomials = simplexPolynomials(linear, highest - lowest, lowest > 1 ? 1 : 0);
  // In a product, a 0-form is a factor across the direction, where the optimal family has one more degree.
  const earlier = degree === 0 ? 1 : 0;
  return subsetsOf(rest, degree).flatMap((chosen) => {
    const bubble = rest
      .filter((other) => !chosen.includes(other))
      .reduce((product, other) => product.times(other), whitneyForm([first, ...chosen]));
    return polynomials.map(({ form, order }) => ({
      form: bubble.times(form),
      order: lowest + order,
      optimalOrder: lowest + order - earlier,
    }));
  });
}

/**
 * {@link simplexShapes} for a product of simplices, such as a square or a prism.
 *
 * @param simplices - The barycentric coordinates of each.
 * @param family - `optimal` adds the shapes whose `optimalOrder` is `highest`. Default: `first`.
 */
export function productShapes(
  degree: number,
  simplices: Form[][],
  highest: number,
  family: Family = 'first',
): Shape[] {
  const [first, ...rest] = simplices;
  const highestAcross = family === 'optimal' ? highest + 1 : highest;
  const onFirst = (ownDegree: number): Shape[] =>
    simplexShapes(ownDegree, first, ownDegree === 0 ? highestAcross : highest);
  if (rest.length === 0) return onFirst(degree);

  // The degree is shared between the first simplex and the rest in every way.
  const result: Shape[] = [];
  for (let restDegree = 0; restDegree <= degree; restDegree++) {
    const onRest = productShapes(restDegree, rest, highest, family);
    result.push(...tensorShapes(onFirst(degree - restDegree), onRest));
  }
  return result;
}
