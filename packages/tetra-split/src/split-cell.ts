import { cellShape, TetkitError, type CellShape } from '@tetkit/core';
import { splittingsOf } from './splittings.js';

/** The most indices that {@link splitCell} writes: six tets. */
export const MAX_SPLIT_INDICES = 24;

/**
 * Fills `ids` with the identifiers that decide the diagonals of a cell, one for each of its `count`
 * corners, and says whether any is repeated.
 */
export function loadCorners(
  ids: Float64Array,
  count: number,
  cells: ArrayLike<number>,
  start: number,
  globalIds?: ArrayLike<number>,
): boolean {
  let repeated = false;
  for (let k = 0; k < count; k++) {
    const id = globalIds ? globalIds[cells[start + k]] : cells[start + k];
    ids[k] = id;
    for (let earlier = 0; earlier < k; earlier++) if (ids[earlier] === id) repeated = true;
  }
  return repeated;
}

/**
 * The rule of Dompierre et al. 1999, section 2: a quadrilateral is cut from its smallest vertex.
 * Given the identifiers of its corners in turn, this is 1 if that is the second or fourth, and else 0.
 */
export function diagonalOf(a: number, b: number, c: number, d: number): number {
  const smaller = a < c ? a : c;
  return b < smaller || d < smaller ? 1 : 0;
}

/** The splittings of a cell whose corners have these distinct identifiers; the rule leaves it at least one. */
export function choicesFor({ faces, linearType }: CellShape, ids: Float64Array): Uint8Array[] {
  let diagonals = 0;
  let quad = 0;
  for (let f = 0; f < faces.length; f++) {
    const face = faces[f];
    if (face.length !== 4) continue;
    diagonals |= diagonalOf(ids[face[0]], ids[face[1]], ids[face[2]], ids[face[3]]) << quad;
    quad++;
  }
  return splittingsOf(linearType, diagonals);
}

/** Writes the point indices of a splitting's tets to `out` from `at` on, and returns their number. */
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
 * Splits a cell whose corners repeat, as the cone from its smallest vertex. The faces at that vertex
 * have their diagonals through it, so they need no tet, and collapsed triangles give none.
 */
function splitCollapsed(
  { faces, corners }: CellShape,
  ids: Float64Array,
  cells: ArrayLike<number>,
  start: number,
  out: Int32Array,
  at: number,
): number {
  let apex = 0;
  for (let k = 1; k < corners; k++) if (ids[k] < ids[apex]) apex = k;
  let end = at;
  for (const face of faces) {
    const size = face.length;
    const from =
      size === 4 ? diagonalOf(ids[face[0]], ids[face[1]], ids[face[2]], ids[face[3]]) : 0;
    // A face folded onto its diagonal has two triangles that cancel.
    if (size === 4 && ids[face[1 - from]] === ids[face[3 - from]]) continue;
    for (let k = 1; k + 1 < size; k++) {
      const a = face[from];
      const b = face[from + k];
      const c = face[(from + k + 1) % size];
      if (ids[a] === ids[b] || ids[b] === ids[c] || ids[c] === ids[a]) continue;
      if (ids[a] === ids[apex] || ids[b] === ids[apex] || ids[c] === ids[apex]) continue;
      out[end++] = cells[start + apex];
      out[end++] = cells[start + a];
      out[end++] = cells[start + b];
      out[end++] = cells[start + c];
    }
  }
  return (end - at) / 4;
}

/** Room for the identifiers of a cell's corners, so that {@link splitCell} need not allocate. */
const cornerIds = /* @__PURE__ */ new Float64Array(8);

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
  const collapsed = loadCorners(cornerIds, shape.corners, cells, start, globalIds);
  if (collapsed) return splitCollapsed(shape, cornerIds, cells, start, out, at);
  return writeSplitting(choicesFor(shape, cornerIds)[0], cells, start, out, at);
}
