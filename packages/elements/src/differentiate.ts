import type { Solid } from './entities.js';
import { Form } from './form.js';
import { axisRules, collapsedRule, COLLAPSES } from './quadrature.js';

/** Row i gives the slope at node i of the polynomial through values at the nodes. */
function slopeMatrix(nodes: Float64Array): number[][] {
  const products = nodes.map((x, i) => nodes.reduce((p, y, j) => (i === j ? p : p * (x - y)), 1));
  return Array.from(nodes, (x, i) => {
    const row = Array.from(nodes, (y, j) => (i === j ? 0 : products[i] / products[j] / (x - y)));
    // A constant has no slope.
    row[i] = -row.reduce((sum, entry) => sum + entry);
    return row;
  });
}

/**
 * Returns what gives the curl (degree 1) or the divergence (degree 2) of a field from its values at the
 * points of `cellRule(cell, k)`. Those points are a grid in collapsed coordinates, where the functions of
 * every element are polynomials. So the result is exact for them, and needs no value outside the cell.
 */
export function differentiator(
  cell: Solid,
  degree: number,
  k: number,
): (values: Float64Array) => Float64Array {
  const collapses: number[][] = COLLAPSES[cell];
  const { points, weights } = collapsedRule(cell, k);
  const count = weights.length;
  const nodes = axisRules(cell, k).map((rule) => rule.points);
  const slopes = nodes.map(slopeMatrix);
  const strides = [1, k + 1, (k + 1) ** 2];
  const differentials = Form.coordinates(points).map((x) => x.d());

  /** One component of the field, as a function with its gradient. */
  function component(values: Float64Array, index: number): Form {
    const form = new Form(0, count);
    for (let q = 0; q < count; q++) {
      form.values[q] = values[3 * q + index];
      const place = strides.map((stride) => Math.floor(q / stride) % (k + 1));
      const widthAlong = (axis: number): number => 1 - nodes[axis][place[axis]];
      for (let axis = 0; axis < 3; axis++) {
        const first = q - place[axis] * strides[axis];
        let slope = slopes[axis][place[axis]].reduce(
          (sum, factor, n) => sum + factor * values[3 * (first + n * strides[axis]) + index],
          0,
        );
        // The chain rule: a step along this axis of the grid also shrinks the axes that collapse towards it.
        for (let earlier = 0; earlier < axis; earlier++) {
          if (!collapses[earlier].includes(axis)) continue;
          const shrinking = points[3 * q + earlier] / widthAlong(axis);
          slope += shrinking * form.derivatives[earlier * count + q];
        }
        for (const later of collapses[axis]) slope /= widthAlong(later);
        form.derivatives[axis * count + q] = slope;
      }
    }
    return form;
  }

  /** dx, dy and dz for a curl, and their products in pairs for a divergence. */
  const units = differentials.map((own, axis) =>
    degree === 1 ? own : differentials[(axis + 1) % 3].times(differentials[(axis + 2) % 3]),
  );
  return (values) => {
    const terms = units.map((unit, index) => component(values, index).times(unit));
    const { derivatives } = terms.reduce((sum, term) => sum.plus(term));
    const width = derivatives.length / count;
    return Float64Array.from(
      derivatives,
      (_, at) => derivatives[(at % width) * count + Math.floor(at / width)],
    );
  };
}
