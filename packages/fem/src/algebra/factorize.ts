import { TetkitError, type HybridMesh, type TaskOptions } from '@tetkit/core';
import { addScaled, checkpoint, groupBy } from '@tetkit/core/internal';
import { addProducts, PADDING } from './dense.js';
import { dissect, type Dissection } from './dissection.js';
import {
  multiply,
  requireBytes,
  type CellUnknowns,
  type MemoryOptions,
  type SymmetricMatrix,
} from './sparse.js';

/** Some columns of L, with their pivots in place of its unit diagonal. */
interface Panel {
  /** The places of the rows; the first are those of the columns. */
  rows: Int32Array;
  width: number;
  entries: Float64Array;
}

/** The entries of a matrix, grouped by the earlier place of their row and column. */
interface Entries {
  starts: Int32Array;
  members: Int32Array;
  /** The later place of each entry. */
  later: Int32Array;
}

const PANEL_WIDTH = 48;

function entriesOf({ rowStarts, columns }: SymmetricMatrix, places: Int32Array): Entries {
  const earlier = new Int32Array(columns.length);
  const later = new Int32Array(columns.length);
  for (let row = 0; row < places.length; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      earlier[at] = Math.min(places[row], places[columns[at]]);
      later[at] = Math.max(places[row], places[columns[at]]);
    }
  }
  return { ...groupBy(earlier, places.length), later };
}

/** For each group: its own places, then the later ones that eliminating them touches. */
function frontsOf(
  { places, groups }: Dissection,
  { starts, members, later }: Entries,
): Int32Array[] {
  const seen = new Int32Array(places.length).fill(-1);
  const waiting: Int32Array[] = [];
  return groups.map(({ end, leaf }, group) => {
    const start = groups[group - 1]?.end ?? 0;
    const found: number[] = [];
    const add = (place: number): unknown =>
      seen[place] !== group && ((seen[place] = group), found.push(place));
    for (let place = start; place < end; place++) add(place);
    for (let m = starts[start]; m < starts[end]; m++) add(later[members[m]]);
    for (const rest of leaf ? [] : waiting.splice(-2)) rest.forEach(add);
    const front = Int32Array.from(found).sort();
    waiting.push(front.subarray(end - start));
    return front;
  });
}

/** Eliminates the columns of a front from `from` on, and updates the rest of it. */
function eliminate(
  front: Float64Array,
  stride: number,
  rows: Int32Array,
  from: number,
  width: number,
  scaled: Float64Array,
): Panel {
  const height = rows.length - from;
  const entries = new Float64Array((height + PADDING) * width);
  for (let i = 0; i < height; i++) {
    const source = (from + i) * stride + from;
    const own = i * width;
    for (let j = 0; j < width && j <= i; j++) {
      let sum = front[source + j];
      for (let k = 0, other = j * width; k < j; k++) sum += scaled[own + k] * entries[other + k];
      scaled[own + j] = -sum;
      entries[own + j] = j === i ? sum : sum / entries[j * width + j];
    }
  }
  addProducts(
    front,
    (from + width) * (stride + 1),
    stride,
    scaled.subarray(width * width),
    entries.subarray(width * width),
    height - width,
    width,
  );
  return { rows: rows.subarray(from), width, entries };
}

function substitute(panels: Panel[], x: Float64Array): void {
  for (const { rows, width, entries } of panels) {
    const first = rows[0];
    for (let i = 1; i < rows.length; i++) {
      let sum = 0;
      for (let j = 0, end = i < width ? i : width; j < end; j++) {
        sum += entries[i * width + j] * x[first + j];
      }
      x[rows[i]] -= sum;
    }
    for (let j = 0; j < width; j++) x[first + j] /= entries[j * width + j];
  }
  for (let n = panels.length - 1; n >= 0; n--) {
    const { rows, width, entries } = panels[n];
    const first = rows[0];
    for (let i = rows.length - 1; i > 0; i--) {
      const known = x[rows[i]];
      for (let j = 0, end = i < width ? i : width; j < end; j++) {
        x[first + j] -= entries[i * width + j] * known;
      }
    }
  }
}

/**
 * The multifrontal factorization L D Lᵀ of a matrix that was assembled over `space`, as a function
 * that solves with it. The matrix may be indefinite, but no pivots are exchanged, so pass the
 * function to {@link solveRefined} unless it is definite.
 */
export function factorize(
  matrix: SymmetricMatrix,
  space: CellUnknowns & { mesh: HybridMesh },
  options: TaskOptions & MemoryOptions = {},
): (load: Float64Array) => Float64Array {
  checkpoint(options, 'ordering', 0);
  const dissection = dissect(space);
  const { places, groups } = dissection;
  const entries = entriesOf(matrix, places);
  const { starts, members, later } = entries;
  const fronts = frontsOf(dissection, entries);
  const pivots = groups.map(({ end }, group) => end - (groups[group - 1]?.end ?? 0));
  const widest = fronts.reduce((most, { length }) => Math.max(most, length), 0) + PADDING;
  requireBytes(
    'the factorization',
    8 *
      fronts.reduce(
        (sum, { length }, group) => sum + pivots[group] * (length - pivots[group] / 2),
        2 * widest * widest,
      ),
    options,
  );
  const work = fronts.map(({ length }, group) => length ** 3 - (length - pivots[group]) ** 3);
  const allWork = work.reduce((sum, each) => sum + each, 1);

  const front = new Float64Array(widest * widest);
  const scaled = new Float64Array(widest * PANEL_WIDTH);
  const local = new Int32Array(places.length);
  const panels: Panel[] = [];
  const waiting: { rows: Int32Array; update: Float64Array }[] = [];
  let done = 0;
  fronts.forEach((rows, group) => {
    checkpoint(options, 'factorizing', (done += work[group - 1] ?? 0) / allWork);
    const stride = rows.length + PADDING;
    const own = pivots[group];
    rows.forEach((place, i) => ((local[place] = i), front.fill(0, i * stride, i * stride + i + 1)));
    for (let j = 0; j < own; j++) {
      for (let m = starts[rows[j]]; m < starts[rows[j] + 1]; m++) {
        front[local[later[members[m]]] * stride + j] += matrix.values[members[m]];
      }
    }
    for (const child of groups[group].leaf ? [] : waiting.splice(-2)) {
      const targets = child.rows.map((place) => local[place]);
      const { update } = child;
      for (let i = 0, at = 0; i < targets.length; i++) {
        for (let j = 0, row = targets[i] * stride; j <= i; j++) {
          front[row + targets[j]] += update[at++];
        }
      }
    }
    for (let from = 0; from < own; from += PANEL_WIDTH) {
      panels.push(eliminate(front, stride, rows, from, Math.min(PANEL_WIDTH, own - from), scaled));
    }
    const rest = rows.length - own;
    const update = new Float64Array((rest * (rest + 1)) / 2);
    for (let i = 0, at = 0; i < rest; i++) {
      for (let j = 0, row = (own + i) * stride + own; j <= i; j++) update[at++] = front[row + j];
    }
    waiting.push({ rows: rows.subarray(own), update });
  });
  return solverOf(panels, places);
}

/** Apart from `factorize`, so that its working memory is not kept alive. */
function solverOf(panels: Panel[], places: Int32Array): (load: Float64Array) => Float64Array {
  return (load) => {
    const x = new Float64Array(places.length);
    for (let i = 0; i < x.length; i++) x[places[i]] = load[i];
    substitute(panels, x);
    return load.map((_, i) => x[places[i]]);
  };
}

/** The most that the last correction may be, as a share of the solution. */
const ACCEPTED = 1e-6;

/** Solves with the factorization of the matrix, or of one near it, and corrects until rounding is all that is left. Throws `not-converged`. */
export function solveRefined(
  matrix: SymmetricMatrix,
  solve: (load: Float64Array) => Float64Array,
  load: Float64Array,
): Float64Array {
  const largest = (values: Float64Array): number =>
    values.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
  const solution = solve(load);
  let change = 1;
  for (let before = Infinity; change < before / 2 && change > 1e-14;) {
    const correction = solve(multiply(matrix, solution).map((image, row) => load[row] - image));
    addScaled(solution, 1, correction);
    [before, change] = [change, largest(correction) / largest(solution)];
  }
  if (change <= ACCEPTED) return solution;
  throw new TetkitError(
    'not-converged',
    'the direct solver did not converge, since the matrix is singular or nearly so; check the boundary conditions, and that the frequency is no resonance',
  );
}
