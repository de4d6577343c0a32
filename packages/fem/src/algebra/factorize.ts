import type { HybridMesh, TaskOptions } from '@tetkit/core';
import { checkpoint, groupBy } from '@tetkit/core/internal';
import { PADDING } from './dense.js';
import { dissect, type Dissection } from './dissection.js';
import { Front, type Panel, type Update } from './front.js';
import {
  requireBytes,
  type CellUnknowns,
  type MemoryOptions,
  type SymmetricMatrix,
} from './sparse.js';

/** The entries of a matrix, grouped by the earlier place of their row and column. */
interface Entries {
  starts: Int32Array;
  members: Int32Array;
  /** The later place of each entry. */
  later: Int32Array;
}

/** What is known of a group's front before any arithmetic. */
interface FrontPlan {
  /** The group's own places, then the later ones that eliminating them touches. */
  rows: Int32Array;
  /** How many are its own. */
  pivots: number;
  /** How many groups it takes updates from: 0 or 2. Theirs are the last that no other has taken. */
  children: number;
}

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

/** The symbolic factorization. */
function planFronts(
  { places, groups }: Dissection,
  { starts, members, later }: Entries,
): FrontPlan[] {
  const plans: FrontPlan[] = [];
  const lastSeenIn = new Int32Array(places.length).fill(-1);
  const waiting: Int32Array[] = [];
  for (const [group, { end, leaf }] of groups.entries()) {
    const start = group === 0 ? 0 : groups[group - 1].end;
    const children = leaf ? 0 : 2;
    const found: number[] = [];
    const add = (place: number): void => {
      if (lastSeenIn[place] === group) return;
      lastSeenIn[place] = group;
      found.push(place);
    };
    for (let place = start; place < end; place++) add(place);
    for (let m = starts[start]; m < starts[end]; m++) add(later[members[m]]);
    for (const updated of waiting.splice(waiting.length - children)) updated.forEach(add);

    const rows = Int32Array.from(found).sort();
    const pivots = end - start;
    waiting.push(rows.subarray(pivots));
    plans.push({ rows, pivots, children });
  }
  return plans;
}

/** The bytes of L, and of the widest front with as much again for the updates. */
function bytesNeeded(plans: FrontPlan[], widest: number): number {
  let numbers = 2 * (widest + PADDING) ** 2;
  for (const { rows, pivots } of plans) numbers += pivots * (rows.length - pivots / 2);
  return Float64Array.BYTES_PER_ELEMENT * numbers;
}

/** In proportion to the operations that a front takes. */
function workOf({ rows, pivots }: FrontPlan): number {
  return rows.length ** 3 - (rows.length - pivots) ** 3;
}

/** Adds the matrix's entries in the columns of a group to its front. */
function addColumns(
  front: Front,
  { rows, pivots }: FrontPlan,
  values: Float64Array,
  { starts, members, later }: Entries,
): void {
  for (let j = 0; j < pivots; j++) {
    const column = rows[j];
    for (let m = starts[column]; m < starts[column + 1]; m++) {
      front.addEntry(later[members[m]], column, values[members[m]]);
    }
  }
}

/** Overwrites `x` with (L D)⁻¹ x. */
function substituteForward(panels: Panel[], x: Float64Array): void {
  for (const { rows, width, entries } of panels) {
    const first = rows[0];
    for (let i = 1; i < rows.length; i++) {
      const columns = Math.min(i, width);
      let sum = 0;
      for (let j = 0; j < columns; j++) sum += entries[i * width + j] * x[first + j];
      x[rows[i]] -= sum;
    }
    for (let j = 0; j < width; j++) x[first + j] /= entries[j * width + j];
  }
}

/** Overwrites `x` with (Lᵀ)⁻¹ x. */
function substituteBack(panels: Panel[], x: Float64Array): void {
  for (let n = panels.length - 1; n >= 0; n--) {
    const { rows, width, entries } = panels[n];
    const first = rows[0];
    for (let i = rows.length - 1; i > 0; i--) {
      const columns = Math.min(i, width);
      const known = x[rows[i]];
      for (let j = 0; j < columns; j++) x[first + j] -= entries[i * width + j] * known;
    }
  }
}

/** Apart from `factorize`, so that its working memory is not kept alive. */
function solverOf(panels: Panel[], places: Int32Array): (load: Float64Array) => Float64Array {
  return (load) => {
    const x = new Float64Array(places.length);
    for (let i = 0; i < x.length; i++) x[places[i]] = load[i];
    substituteForward(panels, x);
    substituteBack(panels, x);
    return load.map((_, i) => x[places[i]]);
  };
}

/**
 * The multifrontal factorization L D Lᵀ of a matrix that was assembled over `space`, as a function
 * that solves with it. The matrix may be indefinite, but no pivots are exchanged, so pass the
 * function to {@link solveRefined} unless it is definite.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { assembleMatrix, assembleVector, factorize, functionSpace } from '@tetkit/fem';
 *
 * // -div(grad u) + u = 5 with an insulated boundary, whose solution is 5.
 * const space = functionSpace(hybridBlock(2), { space: 'H1', order: 1 });
 * const matrix = assembleMatrix(space, { stiffness: 1, mass: 1 });
 * const solve = factorize(matrix, space); // Once, for any number of right sides.
 * console.log(solve(assembleVector(space, 5))[0].toFixed(3)); // 5.000
 * ```
 */
export function factorize(
  matrix: SymmetricMatrix,
  space: CellUnknowns & { mesh: HybridMesh },
  options: TaskOptions & MemoryOptions = {},
): (load: Float64Array) => Float64Array {
  // Order the unknowns, and find the shape of the factor.
  checkpoint(options, 'ordering', 0);
  const dissection = dissect(space);
  const entries = entriesOf(matrix, dissection.places);
  const plans = planFronts(dissection, entries);
  const widest = plans.reduce((most, { rows }) => Math.max(most, rows.length), 0);
  requireBytes('the factorization', bytesNeeded(plans, widest), options);

  // Gather each group's front from the matrix and from its children, and eliminate it.
  const front = new Front(widest, space.size);
  const factor: Panel[] = [];
  const waiting: Update[] = [];
  const allWork = plans.reduce((sum, plan) => sum + workOf(plan), 1);
  let workDone = 0;
  for (const plan of plans) {
    checkpoint(options, 'factorizing', workDone / allWork);
    front.reset(plan.rows);
    addColumns(front, plan, matrix.values, entries);
    for (const update of waiting.splice(waiting.length - plan.children)) front.addUpdate(update);
    const { panels, update } = front.eliminate(plan.pivots);
    factor.push(...panels);
    waiting.push(update);
    workDone += workOf(plan);
  }
  return solverOf(factor, dissection.places);
}
