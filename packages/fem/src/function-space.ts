import {
  cellShape,
  TetkitError,
  type HybridMesh,
  type TaskOptions,
  type TetMesh,
} from '@tetkit/core';
import {
  checkedHybridMesh,
  countsToOffsets,
  Growable,
  orientCells,
  requireConforming,
  toFirstOrder,
  TripleTable,
} from '@tetkit/core/internal';
import type { Element, ElementOptions, Solid } from '@tetkit/elements';
import { resolveOptions } from '@tetkit/elements/internal';
import { finiteElement } from '@tetkit/pyramid-fe';
import type { CellUnknowns } from './algebra/sparse.js';
import { orientationOf, orientedCorners } from './orientation.js';

/** Options of {@link functionSpace}. */
export interface SpaceOptions extends Omit<ElementOptions, 'order'>, TaskOptions {
  /** The order, or for a hierarchical basis one for each cell of the mesh. An edge or a face has the lowest order of its cells. */
  order: number | ArrayLike<number>;
}

/** A face of a solid that is on the boundary, in a patch, or both. */
export interface Side {
  /** The solid. */
  cell: number;
  /** The face's number in it. */
  face: number;
  /** Whether no other solid has it. */
  outer: boolean;
  /** Its patch, if the mesh has a face cell there. */
  patch?: number;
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

const elements = /* @__PURE__ */ new Map<string, Element>();

export function cachedElement(cell: Solid, options: Required<ElementOptions>): Element {
  const key = [cell, options.space, options.family, options.basis, options.order].join();
  if (!elements.has(key)) elements.set(key, finiteElement(cell, options));
  return elements.get(key) as Element;
}

/** Returns a function that gives the element of each cell; undefined for one that is not solid. */
export function elementFinder({
  mesh,
  orders,
  space,
  family,
  basis,
}: Omit<FunctionSpace, keyof CellUnknowns | 'sides'>): (cell: number) => Element | undefined {
  const known: Element[] = [];
  return (cell) => {
    const { name, dimension, type } = cellShape(mesh.cellTypes[cell]);
    return dimension < 3
      ? undefined
      : (known[16 * orders[cell] + type] ??= cachedElement(name as Solid, {
          space,
          family,
          basis,
          order: orders[cell],
        }));
  };
}

/** Numbers the vertices, edges and faces of a mesh, whichever cell names them. */
class EntityTable {
  private readonly table: TripleTable;
  private readonly mesh: HybridMesh;

  constructor(mesh: HybridMesh) {
    this.mesh = mesh;
    this.table = new TripleTable(mesh.cells.length);
  }

  get size(): number {
    return this.mesh.points.length / 3 + this.table.size;
  }

  idOf(cell: number, corners: readonly number[]): number {
    const { cells, cellOffsets, points } = this.mesh;
    const start = cellOffsets[cell];
    if (corners.length === 1) return cells[start + corners[0]];
    const order = orientedCorners(corners.length, orientationOf(cells, start, corners));
    // The third corner is across a quadrilateral, which its sign tells from a triangle.
    const third = corners.length === 2 ? -1 : cells[start + corners[order[2]]];
    return (
      points.length / 3 +
      this.table.add(
        cells[start + corners[order[0]]],
        cells[start + corners[order[1]]],
        corners.length === 4 ? -2 - third : third,
      )
    );
  }
}

function ordersOf(mesh: HybridMesh, options: SpaceOptions): Uint8Array {
  const { order } = options;
  const count = mesh.cellTypes.length;
  if (typeof order === 'number') {
    return new Uint8Array(count).fill(resolveOptions({ ...options, order }).order);
  }
  if (order.length !== count || (options.basis ?? 'hierarchical') !== 'hierarchical') {
    throw new TetkitError(
      'bad-option',
      `a variable order needs a hierarchical basis, and a number for each of the ${count} cells`,
    );
  }
  return Uint8Array.from(mesh.cellTypes, (type, cell) =>
    cellShape(type).dimension < 3 ? 1 : resolveOptions({ ...options, order: order[cell] }).order,
  );
}

function findSides(mesh: HybridMesh, table: EntityTable): Side[] {
  const solidsAt = new Uint8Array(table.size);
  const owners = new Int32Array(table.size);
  const patches = new Map<number, number>();
  mesh.cellTypes.forEach((type, cell) => {
    const { faces, dimension, nodes } = cellShape(type);
    faces.forEach((corners, face) => {
      const id = table.idOf(cell, corners);
      if (solidsAt[id]++ === 0) owners[id] = 8 * cell + face;
    });
    if (dimension !== 2) return;
    const id = nodes.length > 0 ? table.idOf(cell, nodes.flat()) : Infinity;
    if (id >= owners.length) {
      throw new TetkitError('bad-mesh', `cell ${cell} is a face of no solid cell; remove it`);
    }
    patches.set(id, mesh.labels?.[cell] ?? 0);
  });
  const sides: Side[] = [];
  solidsAt.forEach((solids, id) => {
    if (solids === 1 || (solids > 1 && patches.has(id))) {
      sides.push({
        cell: owners[id] >> 3,
        face: owners[id] & 7,
        outer: solids === 1,
        patch: patches.get(id),
      });
    }
  });
  return sides;
}

function solidMesh(input: HybridMesh | TetMesh, options: TaskOptions): HybridMesh {
  const mesh = toFirstOrder(checkedHybridMesh(input), options);
  const { cells, cellOffsets } = mesh;
  if (!mesh.cellTypes.some((type) => cellShape(type).dimension === 3)) {
    throw new TetkitError('no-volume', 'the mesh has no solid cell; mesh it first');
  }
  for (let cell = 0; cell < mesh.cellTypes.length; cell++) {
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
  requireConforming(mesh, options);
  return orientCells(mesh, options);
}

/**
 * Numbers the unknowns of a space on a conforming mesh of any solids. Each edge and face is oriented
 * by the indices of its points, so that its cells agree on its functions.
 */
export function functionSpace(input: HybridMesh | TetMesh, options: SpaceOptions): FunctionSpace {
  const { space, family, basis } = resolveOptions({
    ...options,
    order: typeof options.order === 'number' ? options.order : 1,
  });
  const mesh = solidMesh(input, options);
  const orders = ordersOf(mesh, options);
  const elementOf = elementFinder({ mesh, orders, space, family, basis });
  const table = new EntityTable(mesh);
  const ids = new Growable(Int32Array);
  const dofOffsets = new Int32Array(orders.length + 1);
  for (let cell = 0; cell < orders.length; cell++) {
    const element = elementOf(cell);
    dofOffsets[cell] = element?.size ?? 0;
    for (const { dimension, corners, count } of element?.entities ?? []) {
      ids.push(dimension === 3 || (count === 0 && dimension < 2) ? -1 : table.idOf(cell, corners));
    }
  }
  const lowest = new Uint8Array(table.size).fill(255);
  const firstDofs = new Int32Array(table.size).fill(-1);
  for (let cell = 0, at = 0; cell < orders.length; cell++) {
    for (const end = at + (elementOf(cell)?.entities.length ?? 0); at < end; at++) {
      if (ids.data[at] >= 0) lowest[ids.data[at]] = Math.min(lowest[ids.data[at]], orders[cell]);
    }
  }
  const total = dofOffsets.reduce((sum, count) => sum + count, 0);
  if (total >= 2 ** 30) {
    throw new TetkitError(
      'limit-exceeded',
      `the cells have ${total} functions, over the limit of 2^30; use a lower order or a coarser mesh`,
    );
  }
  const dofs = new Int32Array(countsToOffsets(dofOffsets)).fill(-1);
  let size = 0;
  for (let cell = 0, at = 0; cell < orders.length; cell++) {
    const element = elementOf(cell);
    if (!element) continue;
    for (const { start, count } of element.entities) {
      const id = ids.data[at++];
      const isNew = id < 0 || firstDofs[id] < 0;
      const first = isNew ? size : firstDofs[id];
      let n = 0;
      for (; n < count && (id < 0 || element.orders[start + n] <= lowest[id]); n++) {
        dofs[dofOffsets[cell] + start + n] = first + n;
      }
      if (isNew) size += n;
      if (id >= 0) firstDofs[id] = first;
    }
  }
  return {
    mesh,
    space,
    family,
    basis,
    orders,
    size,
    dofOffsets,
    dofs,
    sides: findSides(mesh, table),
  };
}
