import { MinHeap } from '@tetkit/core/internal';

/** The neighbours of a vertex and their positive weights. A vertex is among the neighbours of each of its own, unless that one is fixed. */
export interface Row {
  neighbours: number[];
  weights: number[];
}

function normalise({ weights }: Row): void {
  let total = 0;
  for (const weight of weights) total += weight;
  for (let n = 0; n < weights.length; n++) weights[n] /= total;
}

/** In the row of `owner`, replaces vertex `v` by the mean that it is. `slots` is scratch: -1 for each vertex. */
function substitute(row: Row, owner: number, v: number, mean: Row, slots: Int32Array): void {
  const { neighbours, weights } = row;
  const at = neighbours.indexOf(v);
  const share = weights[at];
  neighbours[at] = neighbours[neighbours.length - 1];
  weights[at] = weights[weights.length - 1];
  neighbours.pop();
  weights.pop();

  for (let n = 0; n < neighbours.length; n++) slots[neighbours[n]] = n;
  for (let n = 0; n < mean.neighbours.length; n++) {
    const other = mean.neighbours[n];
    // The owner's weight in its own mean changes nothing.
    if (other === owner) continue;
    if (slots[other] >= 0) {
      weights[slots[other]] += share * mean.weights[n];
    } else {
      neighbours.push(other);
      weights.push(share * mean.weights[n]);
    }
  }
  for (let n = 0; n < neighbours.length; n++) slots[neighbours[n]] = -1;
}

/** Rewrites each row to name only vertices that are fixed or come later, and returns that order. Taking the shortest row first keeps rows short. */
function eliminate(rows: (Row | undefined)[]): number[] {
  const slots = new Int32Array(rows.length).fill(-1);
  const isDone = new Uint8Array(rows.length);
  const queue = new MinHeap();
  for (const [v, row] of rows.entries()) if (row) queue.push(v, row.neighbours.length);
  const order: number[] = [];
  while (queue.size > 0) {
    const v = queue.pop();
    const mean = rows[v];
    const isStale = !mean || isDone[v] === 1 || queue.key !== mean.neighbours.length;
    if (isStale) continue;
    isDone[v] = 1;
    order.push(v);
    normalise(mean);
    for (const owner of mean.neighbours) {
      const row = rows[owner];
      if (!row) continue;
      substitute(row, owner, v, mean, slots);
      queue.push(owner, row.neighbours.length);
    }
  }
  return order;
}

/**
 * Puts each vertex that has a row at the weighted mean of its neighbours, and uses the rows up. This is Gaussian
 * elimination in a form that never subtracts, so it is right to rounding however much the weights differ.
 * That matters, since a limb is mapped to an area that shrinks exponentially with its length.
 */
export function solveMeans(rows: (Row | undefined)[], places: Float64Array): void {
  for (const v of eliminate(rows).reverse()) {
    const { neighbours, weights } = rows[v] as Row;
    for (let k = 0; k < 3; k++) {
      // Summing differences keeps the digits that near neighbours share.
      const first = places[3 * neighbours[0] + k];
      let offset = 0;
      for (let n = 1; n < neighbours.length; n++) {
        offset += weights[n] * (places[3 * neighbours[n] + k] - first);
      }
      places[3 * v + k] = first + offset;
    }
  }
}
