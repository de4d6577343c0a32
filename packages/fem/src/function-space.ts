import {
  cellShape,
  TetkitError,
  type HybridMesh,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import {
  checkedHybridMesh,
  orientCells,
  requireConforming,
  toFirstOrder,
} from '@tetkit/core/internal';
import {
  MAX_ORDER,
  resolveElementOptions,
  type Element,
  type ElementOptions,
  type Solid,
} from '@tetkit/elements';
import type { CellUnknowns } from './algebra/sparse.js';
import { cachedElement } from './cache.js';
import { EntityTable } from './entity-table.js';
import { numberUnknowns, type ElementOf } from './numbering.js';
import { findSides, type Side } from './sides.js';

/** Options of {@link functionSpace}. */
export interface SpaceOptions extends Omit<ElementOptions, 'order'>, TaskOptions {
  /** The order, or for a hierarchical basis one for each cell of the mesh. An edge or a face has the lowest order of its cells. */
  order: number | ArrayLike<number>;
}

/** The unknowns of a conforming space on a mesh. */
export interface FunctionSpace extends CellUnknowns, Required<Omit<ElementOptions, 'order'>> {
  /** The mesh, with straight cells and none in mirror order. */
  mesh: HybridMesh;
  /** The order of each cell. */
  orders: Uint8Array;
  /** Where boundary conditions can be set. */
  sides: Side[];
}

/** A member of a space. */
export interface DiscreteField {
  /** The space. */
  space: FunctionSpace;
  /** A number for each of its unknowns. */
  coefficients: Float64Array;
}

/** Returns a function that gives the element of each cell. */
export function elementFinder({
  mesh,
  orders,
  space,
  family,
  basis,
}: Omit<FunctionSpace, keyof CellUnknowns | 'sides'>): ElementOf {
  // Asking `cachedElement` every time would make a string for each cell.
  const known: Element[] = [];
  return (cell) => {
    const { name, dimension, type } = cellShape(mesh.cellTypes[cell]);
    if (dimension < 3) return undefined;
    const order = orders[cell];
    const key = (MAX_ORDER + 1) * type + order;
    known[key] ??= cachedElement(name as Solid, { space, family, basis, order });
    return known[key];
  };
}

/** The checked order of each cell. */
function ordersOf(mesh: HybridMesh, options: SpaceOptions): Uint8Array {
  const { order } = options;
  const count = mesh.cellTypes.length;
  if (typeof order === 'number') {
    return new Uint8Array(count).fill(resolveElementOptions({ ...options, order }).order);
  }
  if (order.length !== count || (options.basis ?? 'hierarchical') !== 'hierarchical') {
    throw new TetkitError(
      'bad-option',
      `a variable order needs a hierarchical basis, and a number for each of the ${count} cells`,
    );
  }
  return Uint8Array.from(mesh.cellTypes, (type, cell) =>
    cellShape(type).dimension < 3
      ? 1
      : resolveElementOptions({ ...options, order: order[cell] }).order,
  );
}

function requireDistinctPoints({ cells, cellOffsets, cellTypes }: HybridMesh): void {
  for (let cell = 0; cell < cellTypes.length; cell++) {
    for (let at = cellOffsets[cell]; at < cellOffsets[cell + 1]; at++) {
      for (let before = cellOffsets[cell]; before < at; before++) {
        if (cells[before] === cells[at]) {
          throw new TetkitError(
            'bad-mesh',
            `cell ${cell} repeats point ${cells[at]}, so its Jacobian is not positive; split the mesh into tets`,
          );
        }
      }
    }
  }
}

/** The input as a conforming mesh with straight cells and none in mirror order. */
function solidMesh(input: HybridMesh | TetMesh, options: TaskOptions): HybridMesh {
  const mesh = toFirstOrder(checkedHybridMesh(input), options);
  if (!mesh.cellTypes.some((type) => cellShape(type).dimension === 3)) {
    throw new TetkitError('no-volume', 'the mesh has no solid cell; mesh it first');
  }
  requireDistinctPoints(mesh);
  requireConforming(mesh, options);
  return orientCells(mesh, options);
}

/**
 * Numbers the unknowns of a space on a conforming mesh of any solids. Each edge and face is oriented
 * by the indices of its points, so that its cells agree on its functions.
 */
export function functionSpace(input: HybridMesh | TetMesh, options: SpaceOptions): FunctionSpace {
  const { space, family, basis } = resolveElementOptions({
    ...options,
    order: typeof options.order === 'number' ? options.order : 1,
  });
  const mesh = solidMesh(input, options);
  const orders = ordersOf(mesh, options);
  const elementOf = elementFinder({ mesh, orders, space, family, basis });
  const table = new EntityTable(mesh);
  const unknowns = numberUnknowns(orders.length, elementOf, table);
  return { mesh, space, family, basis, orders, ...unknowns, sides: findSides(mesh, table) };
}
