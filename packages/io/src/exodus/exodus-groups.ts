import { cellShape, type HybridMesh, type WarningOptions } from '@tetkit/core';
import { cellsWhere, NAMES_BY_DIMENSION, sequence } from '@tetkit/core/internal';
import { cellsByLabel } from '../cells-by-label.js';
import { LABEL_WORDS, type Namer } from '../losses.js';
import { cellsByType, groupByType, type ForeignCell } from '../node-orders.js';
import { findSolidFaces } from '../solid-faces.js';
import { unusedNumbers } from '../solver-mesh.js';
import { exodusCells, facesOfSides } from './exodus-cells.js';

/** The elements of one label and type. */
export interface Block {
  id: number;
  label: number;
  /** Empty if it has none. */
  name: string;
  cell: ForeignCell<string>;
  members: Int32Array;
}

/** The faces of one patch that lie on solids. */
export interface SideSet {
  id: number;
  name: string;
  /** The cell of the mesh that each face lies on. */
  solids: Int32Array;
  /** Which side of it, from 1. */
  sides: Int32Array;
}

/** The side sets, and the cells that remain to be elements. */
export function sideSetsOf(mesh: HybridMesh): { sideSets: SideSet[]; elements: Int32Array } {
  const { cellTypes, labels, patchNames } = mesh;
  const faceCells = cellsWhere(mesh, (dimension) => dimension === 2);
  const { solids, faces } = findSolidFaces(mesh, faceCells);
  const onSolids = sequence(faceCells.length).filter((n) => solids[n] >= 0);
  const isSide = new Uint8Array(cellTypes.length);
  for (const n of onSolids) isSide[faceCells[n]] = 1;
  const patches = cellsByLabel(labels && faceCells.map((cell) => labels[cell]), onSolids);
  return {
    sideSets: patches.map(({ label, cells }) => ({
      id: label,
      name: patchNames?.[label] ?? '',
      solids: cells.map((n) => solids[n]),
      sides: cells.map((n) => facesOfSides(cellTypes[solids[n]]).indexOf(faces[n]) + 1),
    })),
    elements: sequence(cellTypes.length).filter((cell) => !isSide[cell]),
  };
}

/** A warning lists this many blocks and counts the rest. */
const MAX_LISTED_BLOCKS = 6;

function warnOfNewIds(blocks: Block[], options: WarningOptions): void {
  const moves = blocks
    .filter(({ id, label }) => id !== label)
    .map(
      ({ id, label, cell }) =>
        `the ${cell.key} of ${LABEL_WORDS[cellShape(cell.type).dimension]} ${label} as ${id}`,
    );
  if (moves.length === 0) return;
  const more =
    moves.length > MAX_LISTED_BLOCKS ? `, and ${moves.length - MAX_LISTED_BLOCKS} more` : '';
  options.onWarning?.({
    code: 'renumbered',
    message: `an Exodus block holds one type of element, so some are written under new ids: ${moves.slice(0, MAX_LISTED_BLOCKS).join(', ')}${more}`,
  });
}

/**
 * A block holds one type, and all blocks share one numbering. So a label is the id of its first
 * block, solids first, and any further block gets an unused id and its type after its name.
 */
export function blocksOf(
  mesh: HybridMesh,
  elements: Int32Array,
  fit: Namer,
  options: WarningOptions,
): Block[] {
  const { cellTypes, labels } = mesh;
  const byType = cellsByType(mesh, exodusCells(), 'Exodus');
  const groups = cellsByLabel(labels, elements);
  const takeId = unusedNumbers(new Set(groups.map(({ label }) => label)));
  const dimensionOf = ({ cell }: { cell: ForeignCell<string> }): number =>
    cellShape(cell.type).dimension;
  const blocks = groups.flatMap(({ label, cells }) => {
    const parts = groupByType(
      cells.map((cell) => cellTypes[cell]),
      byType,
    );
    parts.sort((a, b) => dimensionOf(b) - dimensionOf(a));
    return parts.map(({ cell, members }, n): Block => {
      const dimension = dimensionOf({ cell });
      const own = mesh[NAMES_BY_DIMENSION[dimension]]?.[label] ?? '';
      const isFurtherType = n > 0 && dimensionOf(parts[n - 1]) === dimension;
      const name =
        own &&
        (isFurtherType
          ? fit(`${own}_${cell.key.toLowerCase()}`, { madeUp: true })
          : fit(own, { kind: LABEL_WORDS[dimension] }));
      const id = n === 0 ? label : takeId();
      return { id, label, name, cell, members: members.map((at) => cells[at]) };
    });
  });
  warnOfNewIds(blocks, options);
  return blocks.sort((a, b) => dimensionOf(b) - dimensionOf(a));
}
