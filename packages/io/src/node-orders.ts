import { cellShape, CellType, TetkitError, type CellTypeName, type HybridMesh } from '@tetkit/core';
import { groupBy, matchNodes } from '@tetkit/core/internal';

/** A cell type as one format numbers it. */
export interface ForeignCell<Key> {
  /** What the format calls it. */
  key: Key;
  type: number;
  /** Our node `k` is the format's node `fromFile[k]`. */
  fromFile: number[];
  /** The format's node `k` is our node `toFile[k]`. */
  toFile: number[];
}

/** Most formats have the triangle 0, 1, 2 of a prism face the other triangle; VTK has it face away. */
export const PRISM_FACING_IN = [0, 2, 1, 3, 5, 4];

/**
 * Derives a node order from the format's own description of a cell. `extra` gives, for each node
 * after the corners, the corners that it lies between ("01 12"), and defaults to VTK's list.
 * `corners` gives our corner for each of the format's, where they differ.
 */
export function foreignCell<Key>(
  key: Key,
  name: CellTypeName,
  extra?: string,
  corners?: readonly number[],
): ForeignCell<Key> {
  const { nodes, corners: count } = cellShape(CellType[name]);
  const theirs = extra
    ? [...nodes.slice(0, count), ...extra.split(' ').map((word) => Array.from(word, Number))]
    : nodes;
  const toFile = matchNodes(
    nodes,
    theirs.map((node) => node.map((corner) => corners?.[corner] ?? corner)),
  );
  return { key, type: CellType[name], toFile, fromFile: nodes.map((_, k) => toFile.indexOf(k)) };
}

/** The positions in `types` of each type that occurs there, lowest type first, with its cell from {@link cellsByType}. */
export function groupByType<Key>(
  types: Int32Array,
  byType: ForeignCell<Key>[],
): { cell: ForeignCell<Key>; members: Int32Array }[] {
  const { starts, members } = groupBy(types, byType.length);
  return byType
    .map((cell, type) => ({ cell, members: members.subarray(starts[type], starts[type + 1]) }))
    .filter((group) => group.members.length > 0);
}

/** The format's cells by our type number. Throws `unsupported` if the mesh has a cell that the format lacks. */
export function cellsByType<Key>(
  mesh: HybridMesh,
  cells: ForeignCell<Key>[],
  format: string,
): ForeignCell<Key>[] {
  const byType: ForeignCell<Key>[] = [];
  for (const cell of cells) byType[cell.type] ??= cell;
  const missing = mesh.cellTypes.findIndex((type) => !byType[type]);
  if (missing < 0) return byType;
  const { name } = cellShape(mesh.cellTypes[missing]);
  throw new TetkitError(
    'unsupported',
    `cell ${missing} is a ${name}, which ${format} cannot hold; write VTU instead`,
  );
}
