import { TetkitError } from '@tetkit/core';
import { countsToOffsets, groupBy } from '@tetkit/core/internal';

/** A sparse symmetric matrix, as the compressed rows of its lower triangle. */
export interface SymmetricMatrix {
  /** Row `i` has the entries from `rowStarts[i]` up to `rowStarts[i + 1]`; the last is on the diagonal. */
  rowStarts: Int32Array;
  /** The column of each entry, rising within a row. */
  columns: Int32Array;
  /** The value of each entry. */
  values: Float64Array;
}

/** Which unknowns each cell couples. */
export interface CellUnknowns {
  /** The number of unknowns. */
  size: number;
  /** Cell `c` has `dofs[dofOffsets[c]]` up to `dofs[dofOffsets[c + 1]]`; one that is not solid has none. */
  dofOffsets: Int32Array;
  /** The unknown of each function of each cell, or -1 for one that a neighbour of lower order rules out. */
  dofs: Int32Array;
}

/** A limit on memory. */
export interface MemoryOptions {
  /** A matrix or a factorization of more bytes is refused before it is allocated. Default: 4 GiB. */
  maxBytes?: number;
}

export function requireBytes(
  what: string,
  bytes: number,
  { maxBytes = 2 ** 32 }: MemoryOptions,
): void {
  if (bytes <= maxBytes) return;
  const [needed, limit] = [bytes, maxBytes].map((count) =>
    Number((count / 2 ** 30).toPrecision(2)),
  );
  throw new TetkitError(
    'limit-exceeded',
    `${what} needs ${needed} GiB or more, over the limit of ${limit} GiB; use a lower order or a coarser mesh, or raise the limit`,
  );
}

/** A matrix of zeros with an entry for every two unknowns of a cell. */
export function emptyMatrix(
  { size, dofOffsets, dofs }: CellUnknowns,
  options: MemoryOptions,
): SymmetricMatrix {
  const { starts, members } = groupBy(dofs, size);
  const cellOf = new Int32Array(dofs.length);
  for (let cell = 0; cell + 1 < dofOffsets.length; cell++) {
    cellOf.fill(cell, dofOffsets[cell], dofOffsets[cell + 1]);
  }
  const rowStarts = new Int32Array(size + 1);
  const seen = new Int32Array(size);
  /** Going column by column leaves each row sorted. Without `columns` it only counts. */
  function sweep(cursors: Int32Array, columns?: Int32Array): void {
    seen.fill(-1);
    for (let column = 0, total = 0; column < size; column++) {
      for (let m = starts[column]; m < starts[column + 1]; m++) {
        const cell = cellOf[members[m]];
        for (let at = dofOffsets[cell], end = dofOffsets[cell + 1]; at < end; at++) {
          const row = dofs[at];
          if (row < column || seen[row] === column) continue;
          seen[row] = column;
          if (columns) columns[cursors[row]] = column;
          cursors[row]++;
          total++;
        }
      }
      requireBytes('the matrix', total < 2 ** 31 - size ? 12 * total : Infinity, options);
    }
  }
  sweep(rowStarts);
  const columns = new Int32Array(countsToOffsets(rowStarts));
  sweep(rowStarts.slice(), columns);
  return { rowStarts, columns, values: new Float64Array(columns.length) };
}

let ranks = /* @__PURE__ */ new Int32Array(0);

/** Adds a cell's matrix, of which both triangles are filled. */
export function addCellMatrix(
  { rowStarts, columns, values }: SymmetricMatrix,
  dofs: Int32Array,
  local: Float64Array,
  stride: number,
): void {
  if (ranks.length < dofs.length) ranks = new Int32Array(dofs.length);
  const sorted = ranks;
  let count = 0;
  for (let n = 0; n < dofs.length; n++) {
    if (dofs[n] < 0) continue;
    let at = count++;
    for (; at > 0 && dofs[sorted[at - 1]] > dofs[n]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = n;
  }
  for (let i = 0; i < count; i++) {
    const row = sorted[i] * stride;
    for (let j = 0, at = rowStarts[dofs[sorted[i]]]; j <= i; j++) {
      const column = dofs[sorted[j]];
      while (columns[at] < column) at++;
      values[at] += local[row + sorted[j]];
    }
  }
}

/** The product of a matrix and a vector. */
export function multiply(
  { rowStarts, columns, values }: SymmetricMatrix,
  vector: Float64Array,
): Float64Array {
  const result = new Float64Array(vector.length);
  for (let row = 0; row < vector.length; row++) {
    const own = vector[row];
    const last = rowStarts[row + 1] - 1;
    let sum = values[last] * own;
    for (let at = rowStarts[row]; at < last; at++) {
      sum += values[at] * vector[columns[at]];
      result[columns[at]] += values[at] * own;
    }
    result[row] = sum;
  }
  return result;
}

/** Unknowns whose values are prescribed. */
export interface Constraints {
  /** 1 for each unknown that is. */
  fixed: Uint8Array;
  /** Their values, and 0 for the others. */
  values: Float64Array;
}

/**
 * The right side for the difference between the solution and the prescribed values. To match, the
 * rows and columns of the fixed unknowns become those of the identity, in place.
 */
export function constrain(
  matrix: SymmetricMatrix,
  load: Float64Array,
  constraints: Constraints,
): Float64Array {
  const { rowStarts, columns, values } = matrix;
  const { fixed } = constraints;
  const rest = multiply(matrix, constraints.values).map((known, row) =>
    fixed[row] ? 0 : load[row] - known,
  );
  for (let row = 0; row < fixed.length; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (fixed[row] || fixed[columns[at]]) values[at] = columns[at] === row ? 1 : 0;
    }
  }
  return rest;
}
