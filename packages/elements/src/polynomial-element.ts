import { requireChoice } from '@tetkit/core/internal';
import { defineElement } from './define-element.js';
import type { Element, ElementOptions } from './element.js';
import type { Solid } from './entities.js';
import { Form } from './form.js';
import { bernsteinForms, productShapes, tensorShapes, type Shape } from './shapes.js';

/** Each cell is a product of simplices. For each of them, the barycentric coordinate that is 1 at each corner of the cell. */
function coordinatesByCorner(cell: Solid, [x, y, z]: Form[]): Form[][] {
  const one = x.one();
  if (cell === 'tet') return [[one.minus(x).minus(y).minus(z), x, y, z]];
  const bottom = one.minus(z);
  if (cell === 'prism') {
    const rest = one.minus(x).minus(y);
    return [
      [rest, y, x, rest, y, x],
      [bottom, bottom, bottom, z, z, z],
    ];
  }
  const left = one.minus(x);
  const front = one.minus(y);
  return [
    [left, x, x, left, left, x, x, left],
    [front, front, y, y, front, front, y, y],
    [bottom, bottom, bottom, bottom, z, z, z, z],
  ];
}

function bernsteinShapes(simplices: Form[][], order: number): Shape[] {
  return simplices
    .map((simplex): Shape[] => bernsteinForms(simplex, order).map((form) => ({ form, order })))
    .reduce(tensorShapes);
}

/**
 * An element on a tet, a prism or a hexahedron: the Lagrange, Nédélec, Raviart-Thomas and discontinuous
 * spaces, or the optimal H(curl) space. Its traces are those of the pyramid with the same options.
 *
 * @example
 * ```ts
 * import { polynomialElement } from '@tetkit/elements';
 *
 * const element = polynomialElement('tet', { space: 'H1', order: 2 });
 * const { values, derivatives } = element.tabulate([0.25, 0.25, 0.25]);
 * console.log(element.size, values.length, derivatives.length); // 10 10 30
 * ```
 */
export function polynomialElement(
  cell: Exclude<Solid, 'pyramid'>,
  options: ElementOptions,
): Element {
  requireChoice('cell', cell, ['tet', 'prism', 'hexahedron']);
  return defineElement(cell, options, (points, { order, family, basis }) => {
    const byCorner = coordinatesByCorner(cell, Form.coordinates(points));
    return (corners, degree) => {
      // An entity is a product of simplices too, whose coordinates are those of its corners.
      const simplices = byCorner.map((forms) => [
        ...new Set(corners.map((corner) => forms[corner])),
      ]);
      if (basis === 'bernstein') return bernsteinShapes(simplices, order);
      return productShapes(degree, simplices, order, family);
    };
  });
}
