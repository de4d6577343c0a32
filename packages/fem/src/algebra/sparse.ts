import { TetkitError } from '@tetkit/core';
import { countsToOffsets, groupBy, sequence } from '@tetkit/core/internal';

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

const GIB = 2 ** 30;

/** An entry of a sparse matrix has a column and a value. */
const BYTES_PER_ENTRY = Int32Array.BYTES_PER_ELEMENT + Float64Array.BYTES_PER_ELEMENT;

/** Throws `limit-exceeded` if something needs more bytes than the options allow. */
export function requireBytes(
  what: string,
  bytes: number,
  { maxBytes = 4 * GIB }: MemoryOptions,
): void {
  if (bytes <= maxBytes) return;
  const [needed, limit] = [bytes, maxBytes].map((count) => Number((count / GIB).toPrecision(2)));
  throw new TetkitError(
    'limit-exceeded',
    `${what} needs ${needed} GiB or more, over the limit of ${limit} GiB; use a lower order or a coarser mesh, or raise the limit`,
  );
}

/** The cells that have unknowns, which are the solids. */
export function cellsWithUnknowns({ dofOffsets }: CellUnknowns): Int32Array {
  return sequence(dofOffsets.length - 1).filter((cell) => dofOffsets[cell + 1] > dofOffsets[cell]);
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
  const lastColumn = new Int32Array(size);

  /** Advances each row's cursor once for each entry, and writes that if there are `columns`. Going column by column leaves each row sorted. */
  function sweep(cursors: Int32Array, columns?: Int32Array): void {
    lastColumn.fill(-1);
    let total = 0;
    for (let column = 0; column < size; column++) {
      for (let m = starts[column]; m < starts[column + 1]; m++) {
        const cell = cellOf[members[m]];
        const end = dofOffsets[cell + 1];
        for (let at = dofOffsets[cell]; at < end; at++) {
          const row = dofs[at];
          if (row < column || lastColumn[row] === column) continue;
          lastColumn[row] = column;
          if (columns) columns[cursors[row]] = column;
          cursors[row]++;
          total++;
        }
      }
      // The next column must still leave the count within 32-bit indices.
      const canIndex = total < 2 ** 31 - size;
      requireBytes('the matrix', canIndex ? BYTES_PER_ENTRY * total : Infinity, options);
    }
  }

  // Count the entries of each row, then fill them in.
  sweep(rowStarts);
  const columns = new Int32Array(countsToOffsets(rowStarts));
  sweep(rowStarts.slice(), columns);
  return { rowStarts, columns, values: new Float64Array(columns.length) };
}

/** Scratch for {@link addCellMatrix}. */
let sortBuffer = /* @__PURE__ */ new Int32Array(0);

/** Writes to `sorted` the functions that have an unknown, in the order of those, and returns their number. */
function sortByUnknown(dofs: Int32Array, sorted: Int32Array): number {
  let count = 0;
  for (let n = 0; n < dofs.length; n++) {
    if (dofs[n] < 0) continue;
    let at = count;
    while (at > 0 && dofs[sorted[at - 1]] > dofs[n]) {
      sorted[at] = sorted[at - 1];
      at--;
    }
    sorted[at] = n;
    count++;
  }
  return count;
}

/** Adds a cell's matrix, of which both triangles are filled. */
export function addCellMatrix(
  { rowStarts, columns, values }: SymmetricMatrix,
  dofs: Int32Array,
  local: Float64Array,
  stride: number,
): void {
  if (sortBuffer.length < dofs.length) sortBuffer = new Int32Array(dofs.length);
  const sorted = sortBuffer;
  const count = sortByUnknown(dofs, sorted);
  for (let i = 0; i < count; i++) {
    const localRow = sorted[i] * stride;
    // The columns rise, so one pass along the row finds them all.
    let at = rowStarts[dofs[sorted[i]]];
    for (let j = 0; j <= i; j++) {
      const column = dofs[sorted[j]];
      while (columns[at] < column) at++;
      values[at] += local[localRow + sorted[j]];
    }
  }
}

/**
 * The product of a matrix and a vector.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleMatrix, functionSpace, multiply } from '@tetkit/fem';
 *
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const ones = new Float64Array(space.size).fill(1);
 * const rowSums = multiply(assembleMatrix(space, { mass: 1 }), ones);
 * console.log(rowSums.reduce((a, b) => a + b).toFixed(3)); // 1.000
 * ```
 */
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
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleMatrix, assembleVector, boundaryConstraints, constrain, errorNorms, factorize, functionSpace } from '@tetkit/fem';
 *
 * // Laplace's equation with u = x on the boundary.
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const matrix = assembleMatrix(space, { stiffness: 1 });
 * const constraints = boundaryConstraints(space, (x) => x);
 * const load = constrain(matrix, assembleVector(space, 0), constraints);
 * const coefficients = factorize(matrix, space)(load).map((u, n) => u + constraints.values[n]);
 * console.log(errorNorms({ space, coefficients }, { value: (x) => x }).l2 < 1e-10); // true
 * ```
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
