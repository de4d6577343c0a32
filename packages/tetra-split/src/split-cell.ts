import { cellShape, TetkitError, type CellShape } from '@tetkit/core';
import { splittingsOf } from './splittings.js';

/** The most indices that {@link splitCell} writes: six tets. */
export const MAX_SPLIT_INDICES = 24;

/** The identifiers of the corners of the cell at hand. */
const ids = /* @__PURE__ */ new Float64Array(8);

/** Loads the identifiers of a cell's corners, and says whether any is repeated. */
export function loadCorners(
  count: number,
  cells: ArrayLike<number>,
  start: number,
  globalIds?: ArrayLike<number>,
): boolean {
  let repeated = false;
  for (let k = 0; k < count; k++) {
    const id = (ids[k] = globalIds ? globalIds[cells[start + k]] : cells[start + k]);
    for (let earlier = 0; earlier < k; earlier++) if (ids[earlier] === id) repeated = true;
  }
  return repeated;
}

/** The rule of Dompierre et al. 1999, section 2: a quadrilateral is cut from its smallest vertex. 1 if that is its second or fourth. */
export function diagonalOf(a: number, b: number, c: number, d: number): number {
  const first = ids[a] < ids[c] ? ids[a] : ids[c];
  return ids[b] < first || ids[d] < first ? 1 : 0;
}

/** The splittings of the loaded cell; the rule leaves every cell at least one. */
export function choicesFor({ faces, linearType }: CellShape): Uint8Array[] {
  let diagonals = 0;
  for (let f = 0, quad = 0; f < faces.length; f++) {
    const face = faces[f];
    if (face.length === 4) diagonals |= diagonalOf(face[0], face[1], face[2], face[3]) << quad++;
  }
  return splittingsOf(linearType, diagonals);
}

export function writeSplitting(
  splitting: Uint8Array,
  cells: ArrayLike<number>,
  start: number,
  out: Int32Array,
  at: number,
): number {
  for (let k = 0; k < splitting.length; k++) out[at + k] = cells[start + splitting[k]];
  return splitting.length >> 2;
}

/**
 * Splits the loaded cell, whose corners repeat, as the cone from its smallest vertex. The faces at
 * that vertex have their diagonals through it, so they need no tet, and collapsed triangles give none.
 */
export function splitCollapsed(
  { faces, corners }: CellShape,
  cells: ArrayLike<number>,
  start: number,
  out: Int32Array,
  at: number,
): number {
  let apex = 0;
  let count = 0;
  for (let k = 1; k < corners; k++) if (ids[k] < ids[apex]) apex = k;
  for (const face of faces) {
    const size = face.length;
    const from = size === 4 ? diagonalOf(face[0], face[1], face[2], face[3]) : 0;
    for (let k = 1; k + 1 < size; k++) {
      const a = face[from];
      const b = face[from + k];
      const c = face[(from + k + 1) % size];
      if (
        ids[a] === ids[b] ||
        ids[b] === ids[c] ||
        ids[c] === ids[a] ||
        ids[a] === ids[apex] ||
        ids[b] === ids[apex] ||
        ids[c] === ids[apex]
      ) {
        continue;
      }
      // A face folded onto its diagonal has two triangles that cancel.
      if (size === 4 && ids[face[from + 1]] === ids[face[(from + 3) & 3]]) continue;
      out[at + 4 * count] = cells[start + apex];
      out[at + 4 * count + 1] = cells[start + a];
      out[at + 4 * count + 2] = cells[start + b];
      out[at + 4 * count++ + 3] = cells[start + c];
    }
  }
  return count;
}

/**
 * Splits one solid cell into tets, and returns their number. It needs no neighbour and no
 * coordinates, and allocates nothing once it has met a configuration; cells that share a face
 * always agree on it. A cell with repeated corners gives only its proper tets.
 *
 * @param type - The `CellType` of the cell; a second-order one is split by its corners.
 * @param cells - Point indices, of which the cell's begin at `start`.
 * @param out - Gets four point indices for each tet from `at` on, {@link MAX_SPLIT_INDICES} at most.
 * @param globalIds - A number for each point that decides in place of its index, for a mesh in parts.
 */
export function splitCell(
  type: number,
  cells: ArrayLike<number>,
  start: number,
  out: Int32Array,
  at = 0,
  globalIds?: ArrayLike<number>,
): number {
  const shape = cellShape(type);
  if (shape.dimension !== 3) {
    throw new TetkitError(
      'unsupported',
      `a ${shape.name} is not a solid, and cannot be split into tets`,
    );
  }
  if (loadCorners(shape.corners, cells, start, globalIds)) {
    return splitCollapsed(shape, cells, start, out, at);
  }
  return writeSplitting(choicesFor(shape)[0], cells, start, out, at);
}
