import type { Element, EntityFunctions } from '@tetkit/elements';
import { chartRule, elementTraces } from '@tetkit/elements/internal';
import { inverse, Matrix, solve } from 'ml-matrix';

/** An edge or a face starts at its lowest point and runs towards the lower neighbour: twice the place of that start, plus 1 if it runs backwards. */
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
  return (
    2 * lowest +
    (cells[start + corners[(lowest + count - 1) % count]] <
    cells[start + corners[(lowest + 1) % count]]
      ? 1
      : 0)
  );
}

const permutations: number[][] = [];

/** The places of an entity's corners in the order of an orientation. */
export function orientedCorners(count: number, orientation: number): number[] {
  return (permutations[8 * count + orientation] ??= Array.from(
    { length: count },
    (_, k) => ((orientation >> 1) + (orientation & 1 ? count - k : k)) % count,
  ));
}

/** A change of basis among the functions of one entity; each matrix is row after row. */
export interface Block {
  start: number;
  count: number;
  /** The oriented functions from the element's own. */
  forward: Float64Array;
  /** The element's coefficients from those of the oriented functions, and back. */
  toLocal: Float64Array;
  fromLocal: Float64Array;
}

const flatten = (matrix: Matrix): Float64Array =>
  Float64Array.from(matrix.to1DArray(), (x) =>
    Math.abs(x - Math.round(x)) < 1e-11 ? Math.round(x) : x,
  );

function tracesOf(
  element: Element,
  along: readonly number[],
  { start, count }: EntityFunctions,
): Matrix {
  const rule = chartRule(along.length, element.order + 1);
  return new Matrix(
    elementTraces(element, along, rule).map((row) => row.subarray(start, start + count)),
  );
}

/** The traces on a model's first edge and first face, by dimension. Every orientation of every cell asks for them. */
const modelTraces = new WeakMap<Element, (Matrix | undefined)[]>();

function tracesOfModel(model: Element, dimension: number): Matrix {
  const known = modelTraces.get(model) ?? [];
  const like = model.entities.find((other) => other.dimension === dimension) as EntityFunctions;
  modelTraces.set(model, known);
  return (known[dimension] ??= tracesOf(model, like.corners, like));
}

/**
 * Every cell must give an entity the same functions: those that `model`, a tet or a hexahedron, has
 * on its first entity of that shape. Their traces are fitted here by those of the element's own, which
 * span the same space, so that no basis needs rules of its own. Undefined if nothing changes.
 */
export function orientingBlock(
  element: Element,
  entity: EntityFunctions,
  orientation: number,
  model: Element,
): Block | undefined {
  const { corners, start, count } = entity;
  const toLocal = solve(
    tracesOf(
      element,
      orientedCorners(corners.length, orientation).map((place) => corners[place]),
      entity,
    ),
    tracesOfModel(model, entity.dimension),
  );
  const block = {
    start,
    count,
    forward: flatten(toLocal.transpose()),
    toLocal: flatten(toLocal),
    fromLocal: flatten(inverse(toLocal)),
  };
  return block.forward.every((x, at) => x === (at % (count + 1) === 0 ? 1 : 0)) ? undefined : block;
}
