import {
  requirePoints,
  resolveOptions,
  SPACES,
  type Element,
  type ElementOptions,
  type Table,
} from './element.js';
import { referenceCell, type Solid } from './entities.js';
import { BATCH, componentsOf } from './form.js';
import { toNodal } from './nodal.js';
import { mapForms, type Shape } from './shapes.js';

/** For some points of a cell: the forms of a degree that are tied to the entity on the given corners, and perhaps some of too high an order. */
export type Shapes = (
  points: Float64Array,
  options: Required<ElementOptions>,
) => (corners: readonly number[], degree: number) => Shape[];

function scatter(
  from: number[],
  width: number,
  into: Float64Array,
  offset: number,
  stride: number,
): void {
  const count = from.length / width;
  for (let k = 0; k < width; k++) {
    for (let p = 0; p < count; p++) into[(offset + p * stride) * width + k] = from[k * count + p];
  }
}

export function buildElement(cell: Solid, wanted: ElementOptions, shapesAt: Shapes): Element {
  const options = resolveOptions(wanted);
  if (options.basis === 'nodal') {
    return toNodal(buildElement(cell, { ...options, basis: 'hierarchical' }, shapesAt));
  }
  const degree = SPACES.indexOf(options.space);
  const { entities } = referenceCell(cell);

  function shapesByEntity(points: Float64Array): Shape[][] {
    const shapesOf = shapesAt(points, options);
    return entities.map(({ dimension, corners }) => {
      let shapes = dimension < degree ? [] : shapesOf(corners, degree);
      // A pyramid's upright Whitney form times a polynomial is not in R(1), so that family has gradients on the edges of every cell.
      if (dimension === 1 && degree === 1 && options.family === 'nigam-phillips') {
        shapes = [shapes[0], ...mapForms(shapesOf(corners, 0), (form) => form.d())];
      }
      if (options.family === 'optimal') {
        shapes = shapes.map((old) => ({ ...old, order: old.optimal }));
      }
      return shapes.filter(({ order }) => order <= options.order).sort((a, b) => a.order - b.order);
    });
  }

  const layout = shapesByEntity(new Float64Array(0));
  let size = 0;
  const ranges = entities.map((entity, n) => ({
    ...entity,
    start: (size += layout[n].length) - layout[n].length,
    count: layout[n].length,
  }));
  function tabulate(input: ArrayLike<number>): Table {
    const points = requirePoints(input);
    const count = points.length / 3;
    const [width, slopeWidth] = [componentsOf(degree), componentsOf(degree + 1)];
    const values = new Float64Array(count * size * width);
    const derivatives = new Float64Array(count * size * slopeWidth);
    for (let from = 0; from < count; from += BATCH) {
      shapesByEntity(points.subarray(3 * from, 3 * (from + BATCH)))
        .flat()
        .forEach(({ form }, n) => {
          scatter(form.value, width, values, from * size + n, size);
          scatter(form.slope, slopeWidth, derivatives, from * size + n, size);
        });
    }
    return { values, derivatives };
  }
  return {
    ...options,
    cell,
    size,
    entities: ranges,
    orders: Uint8Array.from(layout.flat(), ({ order }) => order),
    tabulate,
    ...(degree > 0 && {
      potentials: () =>
        buildElement(
          cell,
          { space: SPACES[degree - 1], order: options.order, family: 'nigam-phillips' },
          shapesAt,
        ),
    }),
  };
}
