import { TetkitError } from '@tetkit/core';
import { requireChoice, requirePoints } from '@tetkit/core/internal';
import {
  componentCounts,
  resolveElementOptions,
  SPACES,
  type Element,
  type ElementOptions,
  type EntityFunctions,
  type Table,
} from './element.js';
import { referenceCell, SOLIDS, type Entity, type Solid } from './entities.js';
import { BATCH } from './form.js';
import { toNodal } from './nodal.js';
import type { Shape } from './shapes.js';

/**
 * The shape functions of an element. It is called with some points x, y, z, … of the reference cell,
 * perhaps none, and returns a function that is then called for each vertex, edge, face and the interior.
 * That gives the forms of the given degree that are tied to the entity on the given corners: their traces
 * must vanish on every entity that does not contain it. It must give the same shapes whatever the points are.
 * Those of too high an order are left out of the element.
 */
export type ShapeDefinition = (
  points: Float64Array,
  options: Required<ElementOptions>,
) => (corners: readonly number[], degree: number) => Shape[];

/** The shapes that an element has on one entity, by rising order. */
function chooseShapes(
  shapesOn: ReturnType<ShapeDefinition>,
  { dimension, corners }: Entity,
  { space, order, family }: Required<ElementOptions>,
): Shape[] {
  const degree = SPACES.indexOf(space);
  if (dimension < degree) return [];
  let shapes = shapesOn(corners, degree);
  if (space === 'Hcurl' && family === 'nigam-phillips' && dimension === 1) {
    // A pyramid's upright Whitney form times a polynomial is not in R(1), so that family has gradients on the edges of every cell.
    const gradients = shapesOn(corners, 0).map((shape) => ({ ...shape, form: shape.form.d() }));
    shapes = [...shapes.slice(0, 1), ...gradients];
  }
  if (family === 'optimal') {
    shapes = shapes.map((shape) => ({
      form: shape.form,
      order: shape.optimalOrder ?? shape.order,
    }));
  }
  return shapes.filter((shape) => shape.order <= order).sort((a, b) => a.order - b.order);
}

/** Numbers the functions entity by entity. */
function numberFunctions(entities: Entity[], shapes: Shape[][]): EntityFunctions[] {
  const ranges: EntityFunctions[] = [];
  let start = 0;
  for (const [n, entity] of entities.entries()) {
    ranges.push({ ...entity, start, count: shapes[n].length });
    start += shapes[n].length;
  }
  return ranges;
}

/** Throws `bad-option` unless a definition gave `size` forms of the right degree, at the points that it was given. */
function requireShapes(shapes: Shape[], size: number, degree: number, count: number): void {
  const fit = shapes.every(({ form }) => form.degree === degree && form.count === count);
  if (fit && shapes.length === size) return;
  throw new TetkitError(
    'bad-option',
    `the definition of this element must give ${size} forms of degree ${degree} each time, at the points that it is given`,
  );
}

/** Copies a form's components into a table of `size` functions, from the entry `first` on. */
function copyIntoTable(
  components: number[],
  width: number,
  table: Float64Array,
  first: number,
  size: number,
): void {
  const count = components.length / width;
  for (let k = 0; k < width; k++) {
    for (let p = 0; p < count; p++) {
      table[(first + p * size) * width + k] = components[k * count + p];
    }
  }
}

/**
 * Makes an element from its shape functions. Their numbering and their derivatives follow.
 *
 * - `potentials`, which the interpolator calls, asks the same definition for the space before this one.
 * - In the `nigam-phillips` family of H(curl), an edge has its first 1-form and the gradients of its 0-forms.
 * - A `nodal` basis is made from the hierarchical one, which must then span the space of its family.
 *
 * @example
 * ```ts
 * import { defineElement, Form } from '@tetkit/elements';
 *
 * const linear = defineElement('tet', { space: 'H1', order: 1 }, (points) => {
 *   const [x, y, z] = Form.coordinates(points);
 *   const hats = [x.one().minus(x).minus(y).minus(z), x, y, z];
 *   return (corners) => (corners.length === 1 ? [{ form: hats[corners[0]], order: 1 }] : []);
 * });
 * console.log(linear.tabulate([0.5, 0.25, 0]).values.join(' ')); // 0.25 0.5 0.25 0
 * ```
 */
export function defineElement(
  cell: Solid,
  options: ElementOptions,
  definition: ShapeDefinition,
): Element {
  const resolved = resolveElementOptions(options);
  const { space, order, basis } = resolved;
  if (basis === 'nodal') {
    return toNodal(defineElement(cell, { ...resolved, basis: 'hierarchical' }, definition));
  }
  const degree = SPACES.indexOf(space);
  const [width, derivativeWidth] = componentCounts(space);
  const { entities } = referenceCell(requireChoice('cell', cell, SOLIDS));

  function shapesByEntity(points: Float64Array): Shape[][] {
    const shapesOn = definition(points, resolved);
    return entities.map((entity) => chooseShapes(shapesOn, entity, resolved));
  }

  // With no points, the shapes show only how many they are and what orders they have.
  const layout = shapesByEntity(new Float64Array(0));
  const orders = Uint8Array.from(layout.flat(), (shape) => shape.order);
  const size = orders.length;
  requireShapes(layout.flat(), size, degree, 0);

  function tabulate(input: ArrayLike<number>): Table {
    const points = requirePoints(input);
    const count = points.length / 3;
    const values = new Float64Array(count * size * width);
    const derivatives = new Float64Array(count * size * derivativeWidth);
    for (let from = 0; from < count; from += BATCH) {
      const batch = points.subarray(3 * from, 3 * (from + BATCH));
      const shapes = shapesByEntity(batch).flat();
      requireShapes(shapes, size, degree, batch.length / 3);
      for (let n = 0; n < size; n++) {
        const { form } = shapes[n];
        copyIntoTable(form.values, width, values, from * size + n, size);
        copyIntoTable(form.derivatives, derivativeWidth, derivatives, from * size + n, size);
      }
    }
    return { values, derivatives };
  }

  const element = {
    ...resolved,
    cell,
    size,
    entities: numberFunctions(entities, layout),
    orders,
    tabulate,
  };
  if (space === 'H1') return element;
  const before: ElementOptions = { space: SPACES[degree - 1], order, family: 'nigam-phillips' };
  return { ...element, potentials: () => defineElement(cell, before, definition) };
}
