import { entityChart, tabulateTraces, type Element, type EntityFunctions } from '@tetkit/elements';
import { inverse, Matrix, solve } from 'ml-matrix';
import { cachedElement, perKey } from './cache.js';

/** The most orientations that an entity has: those of a quadrilateral. */
export const ORIENTATIONS = 8;

/** An entry of a change of basis that is this near to a whole number is that number, but for rounding. */
const ROUNDING = 1e-11;

/**
 * An edge or a face starts at its lowest point and runs towards the lower neighbour. Its orientation in the
 * cell at `cells[start]` is twice the place of that point among its corners, plus 1 if it runs backwards.
 */
export function orientationOf(
  cells: Int32Array,
  start: number,
  corners: readonly number[],
): number {
  const count = corners.length;
  let lowest = 0;
  for (let k = 1; k < count; k++) {
    if (cells[start + corners[k]] < cells[start + corners[lowest]]) lowest = k;
  }
  const previous = cells[start + corners[(lowest + count - 1) % count]];
  const next = cells[start + corners[(lowest + 1) % count]];
  return 2 * lowest + (previous < next ? 1 : 0);
}

/** The corner of an entity that comes `k`th in an orientation. */
export function orientedCorner(corners: readonly number[], orientation: number, k: number): number {
  const steps = orientation & 1 ? corners.length - k : k;
  return corners[((orientation >> 1) + steps) % corners.length];
}

/** A change of basis among the functions of one entity; each matrix is row after row. */
export interface Block {
  start: number;
  count: number;
  /** The oriented functions from the element's own. */
  forward: Float64Array;
  /** The element's coefficients from those of the oriented functions. */
  toLocal: Float64Array;
  /** The inverse of `toLocal`. */
  fromLocal: Float64Array;
}

function roundedEntries(matrix: Matrix): Float64Array {
  return Float64Array.from(matrix.to1DArray(), (x) =>
    Math.abs(x - Math.round(x)) < ROUNDING ? Math.round(x) : x,
  );
}

function isIdentity(entries: Float64Array, size: number): boolean {
  return entries.every((x, at) => x === (at % (size + 1) === 0 ? 1 : 0));
}

/** The traces of an entity's own functions, in the chart with its corners in the given order. */
function tracesOf(
  element: Element,
  corners: readonly number[],
  { start, count }: EntityFunctions,
): Matrix {
  const chart = entityChart(element.cell, corners);
  const rows = tabulateTraces(element, chart, chart.rule(element.order + 1).points);
  return new Matrix(rows.map((row) => row.subarray(start, start + count)));
}

/** A model's traces by dimension. They are kept, since every orientation of every cell asks for them. */
const knownTraces = /* @__PURE__ */ perKey<Element, Matrix[]>(() => []);

/** The traces that all cells must have on an entity of this shape: those on the first such entity of a model, a tet or a hexahedron. */
function modelTraces(element: Element, { corners, dimension }: EntityFunctions): Matrix {
  const model = cachedElement(corners.length === 4 ? 'hexahedron' : 'tet', element);
  const first = model.entities.find((entity) => entity.dimension === dimension) as EntityFunctions;
  const known = knownTraces(model);
  known[dimension] ??= tracesOf(model, first.corners, first);
  return known[dimension];
}

/**
 * Every cell must give an entity the same functions: those of a model. Their traces are fitted here by
 * those of the element's own, which span the same space, so that no basis needs rules of its own.
 * Null if nothing changes.
 */
export function orientingBlock(
  element: Element,
  entity: EntityFunctions,
  orientation: number,
): Block | null {
  const { corners, start, count } = entity;
  const oriented = corners.map((_, k) => orientedCorner(corners, orientation, k));
  const toLocal = solve(tracesOf(element, oriented, entity), modelTraces(element, entity));
  const forward = roundedEntries(toLocal.transpose());
  if (isIdentity(forward, count)) return null;
  return {
    start,
    count,
    forward,
    toLocal: roundedEntries(toLocal),
    fromLocal: roundedEntries(inverse(toLocal)),
  };
}
