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
function diagonalOf(a: number, b: number, c: number, d: number): number {
  const smaller = a < c ? a : c;
  return b < smaller || d < smaller ? 1 : 0;
}

/** The diagonals that the rule gives a cell, as a bit for each face. If its corners are distinct, it has a splitting with them. */
export function ruledDiagonals({ faces }: CellShape, ids: Float64Array): number {
  let diagonals = 0;
  for (let f = 0; f < faces.length; f++) {
    const face = faces[f];
    if (face.length !== 4) continue;
    diagonals |= diagonalOf(ids[face[0]], ids[face[1]], ids[face[2]], ids[face[3]]) << f;
  }
  return diagonals;
}

/** Writes the point indices of a splitting's tets to `out` from `at` on, and returns their number. */
export function writeSplitting(
  splitting: ArrayLike<number>,
  cells: ArrayLike<number>,
  start: number,
  out: Int32Array,
  at: number,
): number {
  for (let k = 0; k < splitting.length; k++) out[at + k] = cells[start + splitting[k]];
  return splitting.length >> 2;
}

/**
 * Writes the tets that join the corner `apex` to the triangles of a cell's faces, and returns their
 * number. Triangles at the apex need no tet, and collapsed ones give none.
 */
export function writeCone(
  { faces }: CellShape,
  ids: Float64Array,
  diagonals: number,
  apex: number,
  cells: ArrayLike<number>,
  start: number,
  out: Int32Array,
  at: number,
): number {
  let end = at;
  for (let f = 0; f < faces.length; f++) {
    const face = faces[f];
    const size = face.length;
    const from = (diagonals >> f) & 1;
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

/** The rule's diagonal of the quadrilateral on four points: 1 if it leaves the second, and else 0. */
export function ruleFor(quad: Int32Array, globalIds?: ArrayLike<number>): number {
  loadCorners(cornerIds, 4, quad, 0, globalIds);
  return diagonalOf(cornerIds[0], cornerIds[1], cornerIds[2], cornerIds[3]);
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
 *
 * @example
 * ```ts
 * import { CellType } from '@tetkit/core';
 * import { MAX_SPLIT_INDICES, splitCell } from '@tetkit/tetra-split';
 *
 * const out = new Int32Array(MAX_SPLIT_INDICES);
 * const count = splitCell(CellType.pyramid, [0, 1, 2, 3, 4], 0, out);
 * console.log(count); // 2
 * console.log(out.subarray(0, 4 * count).join(' ')); // 4 0 3 2 4 0 2 1
 * ```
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
  const diagonals = ruledDiagonals(shape, cornerIds);
  if (!collapsed) {
    return writeSplitting(splittingsOf(shape.linearType, diagonals)[0], cells, start, out, at);
  }
  // The faces at the smallest vertex have their diagonals through it, so its cone has no tet on a face.
  let apex = 0;
  for (let k = 1; k < shape.corners; k++) if (cornerIds[k] < cornerIds[apex]) apex = k;
  return writeCone(shape, cornerIds, diagonals, apex, cells, start, out, at);
}
