import { jacobiForms, type Form } from './form.js';

/** A basis function, with the lowest order that has it. */
export interface Shape {
  form: Form;
  order: number;
  /** That order in the optimal family of H(curl), which has one more degree across each direction. */
  optimal: number;
}

export function shape(form: Form, order: number): Shape {
  return { form, order, optimal: order };
}

export function mapForms(shapes: Shape[], change: (form: Form, shape: Shape) => Form): Shape[] {
  return shapes.map((old) => ({ ...old, form: change(old.form, old) }));
}

/** Each of the first times each of the second. */
export function tensor(first: Shape[], second: Shape[]): Shape[] {
  return first.flatMap((a) =>
    second.map((b) => ({
      form: a.form.times(b.form),
      order: Math.max(a.order, b.order),
      optimal: Math.max(a.optimal, b.optimal),
    })),
  );
}

/** Dubiner's polynomials in barycentric coordinates, orthogonal under their product to the power `weight`. A shape's order is its degree. */
export function simplexPolynomials(coordinates: Form[], highest: number, weight: number): Shape[] {
  let result = highest < 0 ? [] : [shape(coordinates[0].one(), 0)];
  let sum = coordinates[0];
  for (let n = 1; n < coordinates.length; n++) {
    const x = coordinates[n].minus(sum);
    sum = sum.plus(coordinates[n]);
    // The last factor is left unscaled, as the edge functions of Bergot and Duruflé are.
    const scale = n + 1 < coordinates.length ? sum : undefined;
    result = result.flatMap(({ form, order }) =>
      jacobiForms(highest - order, 2 * order + n * (weight + 1) - 1, weight, x, scale).map(
        (factor, degree) => shape(form.times(factor), order + degree),
      ),
    );
  }
  return result;
}

/** The lowest-order form of a simplex: a coordinate, p∇q - q∇p for an edge, and so on. */
export function whitney(coordinates: Form[]): Form {
  return coordinates
    .map((coordinate, left) =>
      coordinates.reduce(
        (product, other, n) => (n === left ? product : product.times(other.d())),
        coordinate,
      ),
    )
    .reduce((sum, term, n) => sum.plus(term, n % 2 ? -1 : 1));
}

/**
 * The forms of a degree that belong to a simplex and have no trace on its boundary: each Whitney form
 * at its first vertex, times the other coordinates, times polynomials. For 1-forms these are the edge,
 * face and interior functions of Bergot and Duruflé 2013, Proposition 2.
 *
 * @param linear - What stands for the coordinates in the polynomials, where they are not linear themselves.
 */
export function simplexShapes(
  degree: number,
  coordinates: Form[],
  highest: number,
  linear = coordinates,
): Shape[] {
  const [first, ...rest] = coordinates;
  const lowest = 1 + rest.length - degree;
  if (lowest < 1) return [];
  const polynomials = simplexPolynomials(linear, highest - lowest, lowest > 1 ? 1 : 0);
  const result: Shape[] = [];
  for (let subset = 0; subset < 1 << rest.length; subset++) {
    const chosen = rest.filter((_, n) => (subset >> n) & 1);
    if (chosen.length !== degree) continue;
    const bubble = rest.reduce(
      (product, other) => (chosen.includes(other) ? product : product.times(other)),
      whitney([first, ...chosen]),
    );
    for (const { form, order } of polynomials) {
      result.push({
        form: bubble.times(form),
        order: lowest + order,
        optimal: lowest + order - (degree === 0 ? 1 : 0),
      });
    }
  }
  return result;
}

/** The same for a product of simplices. `extra` is 1 to reach the optimal family. */
export function productShapes(
  degree: number,
  factors: Form[][],
  highest: number,
  extra = 0,
): Shape[] {
  const [first, ...rest] = factors;
  const own = (share: number): Shape[] =>
    simplexShapes(share, first, highest + (share === 0 ? extra : 0));
  if (rest.length === 0) return own(degree);
  return Array.from({ length: degree + 1 }, (_, n) =>
    tensor(own(degree - n), productShapes(n, rest, highest, extra)),
  ).flat();
}

/** The Bernstein polynomials of a simplex in which each of the given coordinates occurs. */
export function bernsteinForms(coordinates: Form[], degree: number): Form[] {
  const [first, ...rest] = coordinates;
  const powers = first.powers(degree);
  if (rest.length === 0) return [powers[degree]];
  const result: Form[] = [];
  for (
    let power = 1, binomial = degree;
    power < degree;
    binomial = (binomial * (degree - power)) / ++power
  ) {
    const factor = powers[power].plus(first, 0, binomial);
    result.push(...bernsteinForms(rest, degree - power).map((form) => form.times(factor)));
  }
  return result;
}
