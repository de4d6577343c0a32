import { SPACES, type Element } from './element.js';
import { referenceCell, type Solid } from './entities.js';
import { componentsOf } from './form.js';
import type { Rule } from './gauss.js';
import { collapsedRule } from './quadrature.js';

/** A vertex, an edge or a face, as the image of the point, the unit interval, the unit triangle or the unit square. */
export interface Chart {
  origin: number[];
  tangents: number[][];
}

/** The chart that starts at the first corner, with tangents towards the second and the last. */
export function chartOf(cell: Solid, corners: readonly number[]): Chart {
  const { points } = referenceCell(cell);
  const [origin, ...others] = corners.map((corner) => [
    ...points.subarray(3 * corner, 3 * corner + 3),
  ]);
  return {
    origin,
    tangents: (others.length === 3 ? [others[0], others[2]] : others).map((end) =>
      end.map((x, k) => x - origin[k]),
    ),
  };
}

/** The images of parameters that are given as triples. */
export function chartPoints({ origin, tangents }: Chart, parameters: Float64Array): Float64Array {
  return parameters.map((_, at) =>
    tangents.reduce(
      (x, tangent, axis) => x + tangent[at % 3] * parameters[at - (at % 3) + axis],
      origin[at % 3],
    ),
  );
}

/** Rule `k` on the parameters of an entity with so many corners. */
export function chartRule(corners: number, k: number): Rule {
  if (corners === 1) return { points: new Float64Array(3), weights: Float64Array.of(1) };
  return collapsedRule((['line', 'triangle', 'quad'] as const)[corners - 2], k);
}

/** What a form is multiplied by for each component of its trace: 1, each tangent, or the normal. */
export function traceDirections({ tangents }: Chart, degree: number): number[][] {
  if (degree < 2) return degree === 0 ? [[1]] : tangents;
  const [u, v] = tangents;
  return [[1, 2, 0].map((k) => u[k] * v[(k + 1) % 3] - u[(k + 1) % 3] * v[k])];
}

/** Traces from values that are ordered by point, function and component: a row for each point and direction, with `size` functions. */
export function takeTraces(
  values: Float64Array,
  size: number,
  directions: number[][],
): Float64Array[] {
  const width = directions[0].length;
  const rows: Float64Array[] = [];
  for (let start = 0; start < values.length; start += size * width) {
    for (const direction of directions) {
      const row = new Float64Array(size);
      for (let n = 0; n < size; n++) {
        for (let k = 0; k < width; k++) row[n] += direction[k] * values[start + width * n + k];
      }
      rows.push(row);
    }
  }
  return rows;
}

/** The traces of an element's functions on the entity with these corners, at the points of a rule on its parameters. */
export function elementTraces(
  element: Element,
  corners: readonly number[],
  rule: Rule,
): Float64Array[] {
  const chart = chartOf(element.cell, corners);
  return takeTraces(
    element.tabulate(chartPoints(chart, rule.points)).values,
    element.size,
    traceDirections(chart, SPACES.indexOf(element.space)),
  );
}

/** The components of an element's values, and of its derivatives. */
export function widthsOf({ space }: Pick<Element, 'space'>): [values: number, derivatives: number] {
  return [componentsOf(SPACES.indexOf(space)), componentsOf(SPACES.indexOf(space) + 1)];
}
