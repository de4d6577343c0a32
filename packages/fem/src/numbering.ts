import { TetkitError } from '@tetkit/core';
import { countsToOffsets, Growable } from '@tetkit/core/internal';
import { MAX_ORDER, type Element, type EntityFunctions } from '@tetkit/elements';
import type { CellUnknowns } from './algebra/sparse.js';
import type { EntityTable } from './entity-table.js';

/** The element of each cell; undefined for one that is not solid. */
export type ElementOf = (cell: number) => Element | undefined;

/** Stands for the number of an entity whose functions no other cell has. */
const UNSHARED = -1;

/** The most functions of all cells together. Those of two spaces, as in a mixed problem, then still have 32-bit indices. */
const MAX_FUNCTIONS = 2 ** 30;

/** The number of each entity of each solid, cell after cell. */
function entityIds(cellCount: number, elementOf: ElementOf, table: EntityTable): Int32Array {
  const ids = new Growable(Int32Array);
  for (let cell = 0; cell < cellCount; cell++) {
    for (const { dimension, corners, count } of elementOf(cell)?.entities ?? []) {
      // Faces are numbered even if they have no functions, since the sides are found among them.
      const isShared = dimension === 2 || (dimension < 2 && count > 0);
      ids.push(isShared ? table.idOf(cell, corners) : UNSHARED);
    }
  }
  return ids.data.subarray(0, ids.length);
}

/** The order of each entity, which is the lowest among its cells. */
function entityOrders(
  cellCount: number,
  elementOf: ElementOf,
  ids: Int32Array,
  entityCount: number,
): Uint8Array {
  const orders = new Uint8Array(entityCount).fill(MAX_ORDER);
  let at = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const element = elementOf(cell);
    if (!element) continue;
    for (let n = 0; n < element.entities.length; n++) {
      const id = ids[at++];
      if (id !== UNSHARED) orders[id] = Math.min(orders[id], element.order);
    }
  }
  return orders;
}

/** Where each cell's functions start in a list of them all. Throws `limit-exceeded` if they are too many. */
function functionOffsets(cellCount: number, elementOf: ElementOf): Int32Array {
  const offsets = new Int32Array(cellCount + 1);
  for (let cell = 0; cell < cellCount; cell++) offsets[cell] = elementOf(cell)?.size ?? 0;
  const total = offsets.reduce((sum, count) => sum + count, 0);
  if (total >= MAX_FUNCTIONS) {
    throw new TetkitError(
      'limit-exceeded',
      `the cells have ${total} functions, over the limit of 2^30; use a lower order or a coarser mesh`,
    );
  }
  countsToOffsets(offsets);
  return offsets;
}

/** How many functions of an entity have at most the given order. They are its first ones. */
function countUpToOrder(
  element: Element,
  { start, count }: EntityFunctions,
  order: number,
): number {
  let kept = 0;
  while (kept < count && element.orders[start + kept] <= order) kept++;
  return kept;
}

/** Gives each entity its unknowns, in the order in which the cells come to them. The table gains all those entities, and every face. */
export function numberUnknowns(
  cellCount: number,
  elementOf: ElementOf,
  table: EntityTable,
): CellUnknowns {
  const ids = entityIds(cellCount, elementOf, table);
  const orders = entityOrders(cellCount, elementOf, ids, table.size);
  const dofOffsets = functionOffsets(cellCount, elementOf);
  const dofs = new Int32Array(dofOffsets[cellCount]).fill(-1);
  const firstDofs = new Int32Array(table.size).fill(-1);
  let size = 0;
  let at = 0;
  for (let cell = 0; cell < cellCount; cell++) {
    const element = elementOf(cell);
    if (!element) continue;
    for (const entity of element.entities) {
      const id = ids[at++];
      const isShared = id !== UNSHARED;
      const kept = isShared ? countUpToOrder(element, entity, orders[id]) : entity.count;
      let first = isShared ? firstDofs[id] : -1;
      if (first < 0) {
        first = size;
        size += kept;
        if (isShared) firstDofs[id] = first;
      }
      for (let n = 0; n < kept; n++) dofs[dofOffsets[cell] + entity.start + n] = first + n;
    }
  }
  return { size, dofOffsets, dofs };
}
