import { TetkitError } from '@tetkit/core';
import { requireChoice, requireCount, requirePoints } from '@tetkit/core/internal';
import type { Element, Space } from './element.js';
import { referenceCell, SOLIDS, type Solid } from './entities.js';
import type { Rule } from './gauss.js';
import { collapsedRule, MAX_RULE } from './quadrature.js';

/**
 * A vertex, an edge or a face of a reference cell, as the image of a point, the unit interval, the unit
 * triangle or the unit square. Parameters come in threes, like points, and those that it lacks are ignored.
 */
export interface EntityChart {
  /** The vector along each parameter: none on a vertex, one on an edge and two on a face. */
  tangents: number[][];
  /** On a face, the cross product of the tangents. It points outward if the corners are in the cell's own order. */
  normal?: number[];
  /** x, y, z in the cell of the points with these parameters. Each point has three, of which those beyond the tangents are ignored. */
  toCell: (parameters: ArrayLike<number>) => Float64Array;
  /** A Gauss rule on the parameters that is exact to degree 2k + 1. */
  rule: (k: number) => Rule;
}

function cross(u: number[], v: number[]): number[] {
  return [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
}

function parameterRule(corners: number, k: number): Rule {
  if (corners === 1) return { points: new Float64Array(3), weights: Float64Array.of(1) };
  if (corners === 2) return collapsedRule('line', k);
  return collapsedRule(corners === 3 ? 'triangle' : 'quad', k);
}

/** Whether `corners` are those of `cycle`, from any start and in either direction. */
function runsRound(corners: readonly number[], cycle: readonly number[]): boolean {
  const count = cycle.length;
  const start = cycle.indexOf(corners[0]);
  if (corners.length !== count || start < 0) return false;
  const forwards = corners.every((corner, k) => corner === cycle[(start + k) % count]);
  const backwards = corners.every((corner, k) => corner === cycle[(start + count - k) % count]);
  return forwards || backwards;
}

/**
 * The chart of the vertex, edge or face on some corners of a cell. It starts at the first corner, with
 * tangents towards the second and the last. Two cells that list the corners of a shared face in the same
 * order thus agree on its parameters. Throws `bad-option` unless the corners run round such an entity.
 *
 * @example
 * ```ts
 * import { entityChart } from '@tetkit/elements';
 *
 * const edge = entityChart('tet', [1, 2]);
 * // Parameters come in threes, like points. An edge uses only the first.
 * console.log([...edge.toCell([0.25, 0, 0])]); // [ 0.75, 0.25, 0 ]
 * ```
 */
export function entityChart(cell: Solid, corners: readonly number[]): EntityChart {
  const { points, entities } = referenceCell(requireChoice('cell', cell, SOLIDS));
  if (!entities.some((entity) => entity.dimension < 3 && runsRound(corners, entity.corners))) {
    throw new TetkitError(
      'bad-option',
      `a ${cell} has no vertex, edge or face with the corners ${corners.join(', ')} in that order`,
    );
  }
  const [origin, ...others] = corners.map((corner) => [
    ...points.subarray(3 * corner, 3 * corner + 3),
  ]);
  const ends = others.length === 3 ? [others[0], others[2]] : others;
  const tangents = ends.map((end) => end.map((x, k) => x - origin[k]));

  function toCell(parameters: ArrayLike<number>): Float64Array {
    const result = new Float64Array(requirePoints(parameters).length);
    for (let at = 0; at < result.length; at += 3) {
      for (let k = 0; k < 3; k++) {
        let x = origin[k];
        for (let axis = 0; axis < tangents.length; axis++) {
          x += tangents[axis][k] * parameters[at + axis];
        }
        result[at + k] = x;
      }
    }
    return result;
  }

  return {
    tangents,
    normal: tangents.length === 2 ? cross(tangents[0], tangents[1]) : undefined,
    toCell,
    rule: (k) => parameterRule(corners.length, requireCount('the rule', k, 0, MAX_RULE)),
  };
}

/** What a function is multiplied by for each component of its trace. There is none where its space has no trace. */
export function traceDirections({ tangents, normal }: EntityChart, space: Space): number[][] {
  if (space === 'H1') return [[1]];
  if (space === 'Hcurl') return tangents;
  return space === 'Hdiv' && normal ? [normal] : [];
}

/** The components along some directions of a table of `size` functions: a row for each point and direction. */
export function componentsAlong(
  table: Float64Array,
  size: number,
  directions: number[][],
): Float64Array[] {
  const width = directions[0].length;
  const rows: Float64Array[] = [];
  for (let start = 0; start < table.length; start += size * width) {
    for (const direction of directions) {
      const row = new Float64Array(size);
      for (let n = 0; n < size; n++) {
        for (let k = 0; k < width; k++) row[n] += direction[k] * table[start + width * n + k];
      }
      rows.push(row);
    }
  }
  return rows;
}

/**
 * The traces of an element's functions at some parameters of a chart of its cell. A trace is what neighbouring
 * cells must agree on: the value in H1, the product with each tangent in H(curl), and the product with the
 * normal in H(div). L2 has none.
 *
 * @returns A row for each point, and in H(curl) for each tangent there, with a number for each function.
 *
 * @example
 * ```ts
 * import { entityChart, polynomialElement, tabulateTraces } from '@tetkit/elements';
 *
 * const element = polynomialElement('tet', { space: 'H1', order: 1 });
 * const [atMiddle] = tabulateTraces(element, entityChart('tet', [1, 2]), [0.5, 0, 0]);
 * console.log(atMiddle.join(' ')); // 0 0.5 0.5 0
 * ```
 */
export function tabulateTraces(
  element: Element,
  chart: EntityChart,
  parameters: ArrayLike<number>,
): Float64Array[] {
  const directions = traceDirections(chart, element.space);
  if (directions.length === 0) return [];
  const { values } = element.tabulate(chart.toCell(parameters));
  return componentsAlong(values, element.size, directions);
}
