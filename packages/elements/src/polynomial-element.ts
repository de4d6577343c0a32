import { requireChoice } from '@tetkit/core/internal';
import { buildElement } from './build-element.js';
import type { Element, ElementOptions } from './element.js';
import type { Solid } from './entities.js';
import { Form } from './form.js';
import { bernsteinForms, productShapes, shape, tensor } from './shapes.js';

/** Each cell is a product of simplices. For each of them, the barycentric coordinate that is 1 at each corner of the cell. */
function factorsOf(cell: Solid, [x, y, z]: Form[]): Form[][] {
  const rest = (...others: Form[]): Form =>
    others.reduce((left, other) => left.minus(other), x.one());
  const byCorner = (digits: string, ...forms: Form[]): Form[] =>
    Array.from(digits, (digit) => forms[Number(digit)]);
  if (cell === 'tet') return [[rest(x, y, z), x, y, z]];
  if (cell === 'prism') {
    return [byCorner('012012', rest(x, y), y, x), byCorner('000111', rest(z), z)];
  }
  return [
    byCorner('01100110', rest(x), x),
    byCorner('00110011', rest(y), y),
    byCorner('00001111', rest(z), z),
  ];
}

/**
 * An element on a tet, a prism or a hexahedron: the Lagrange, Nédélec, Raviart-Thomas and discontinuous
 * spaces, or the optimal H(curl) space. Its traces are those of the pyramid with the same options.
 */
export function polynomialElement(
  cell: Exclude<Solid, 'pyramid'>,
  options: ElementOptions,
): Element {
  requireChoice('cell', cell, ['tet', 'prism', 'hexahedron']);
  return buildElement(cell, options, (points, { order, family, basis }) => {
    const all = factorsOf(cell, Form.coordinates(points));
    return (corners, degree) => {
      const factors = all.map((forms) => [...new Set(corners.map((corner) => forms[corner]))]);
      if (basis === 'bernstein') {
        return factors
          .map((factor) => bernsteinForms(factor, order).map((form) => shape(form, order)))
          .reduce(tensor);
      }
      return productShapes(degree, factors, order, family === 'optimal' ? 1 : 0);
    };
  });
}
