import {
  cellShape,
  TetkitError,
  type HybridMesh,
  type HybridMeshLike,
  type TaskOptions,
  type TetMeshLike,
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
} from '@tetkit/elements';
import type { CellUnknowns } from './algebra/sparse.js';
import { cachedElement } from './cache.js';
import { EntityTable } from './entity-table.js';
import { solidOf } from './geometry/cell-map.js';
import { unfoldCurvedCells, warnOfGaps } from './geometry/curved-cells.js';
import { warnOfWarpedCells } from './geometry/warped-cells.js';
import { numberUnknowns, type ElementOf } from './numbering.js';
import { findSides, type Side } from './sides.js';

/** Options of {@link functionSpace}. */
export interface SpaceOptions extends Omit<ElementOptions, 'order'>, TaskOptions {
  /** The order, or for a hierarchical basis one for each cell of the mesh. An edge or a face has the lowest order of its cells. */
  order: number | ArrayLike<number>;
  /** Take second-order cells by their corners, with a warning, and not by all their nodes. Default: false. */
  straight?: boolean;
}

/** The unknowns of a conforming space on a mesh. */
export interface FunctionSpace extends CellUnknowns, Required<Omit<ElementOptions, 'order'>> {
  /** The mesh, with no cell in mirror order. */
  mesh: HybridMesh;
  /** The order of each cell. */
  orders: Uint8Array;
  /** Where boundary conditions can be set. */
  sides: Side[];
  /** In step with the mesh's `cells`: what orients edges and faces, if not the indices of their points. @internal */
  cellRanks?: Int32Array;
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
    const shape = cellShape(mesh.cellTypes[cell]);
    if (shape.dimension < 3) return undefined;
    const order = orders[cell];
    const key = (MAX_ORDER + 1) * shape.type + order;
    known[key] ??= cachedElement(solidOf(shape), { space, family, basis, order });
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

/** The input as a conforming mesh with no cell in mirror order or folded by its curvature. */
function solidMesh(input: HybridMeshLike | TetMeshLike, options: SpaceOptions): HybridMesh {
  const checked = checkedHybridMesh(input);
  const mesh = options.straight ? toFirstOrder(checked, options) : checked;
  if (!mesh.cellTypes.some((type) => cellShape(type).dimension === 3)) {
    throw new TetkitError('no-volume', 'the mesh has no solid cell; mesh it first');
  }
  requireDistinctPoints(mesh);
  requireConforming(mesh, options);
  const unfolded = unfoldCurvedCells(orientCells(mesh, options), options);
  warnOfGaps(unfolded, options);
  return unfolded;
}

/** {@link functionSpace} for a caller that warns of warped cells itself. */
export function numberedSpace(
  input: HybridMeshLike | TetMeshLike,
  options: SpaceOptions,
): FunctionSpace {
  const { space, family, basis } = resolveElementOptions({
    ...options,
    order: typeof options.order === 'number' ? options.order : 1,
  });
  const mesh = solidMesh(input, options);
  const orders = ordersOf(mesh, options);
  const elementOf = elementFinder({ mesh, orders, space, family, basis });
  const table = new EntityTable(mesh);
  const unknowns = numberUnknowns(orders.length, elementOf, table);
  const sides = findSides(mesh, table, options);
  return { mesh, space, family, basis, orders, ...unknowns, sides };
}

/**
 * Numbers the unknowns of a space on a conforming mesh of any solids. Each edge and face is oriented
 * by the indices of its points, so that its cells agree on its functions. Second-order cells are mapped by
 * all their nodes. Warns of warped cells on which the space cannot converge.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { functionSpace } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2, ['hexahedron']), { space: 'H1', order: 2 });
 * console.log(space.size); // 125
 * ```
 */
export function functionSpace(
  input: HybridMeshLike | TetMeshLike,
  options: SpaceOptions,
): FunctionSpace {
  const space = numberedSpace(input, options);
  warnOfWarpedCells(space, options);
  return space;
}
