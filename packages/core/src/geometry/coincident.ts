import { TetkitError } from '../tasks/errors.js';
import { boundingBox, boxDiagonal } from './box.js';
import { hashTriple, TripleTable } from '../collections/triple-table.js';

/**
 * For each point, the earlier point that it coincides with, or itself. Points coincide when they
 * are equal, or lie within `tolerance` of a point that stands for itself.
 */
export function findCoincidentPoints(points: Float64Array, tolerance = 0): Int32Array {
  if (!(tolerance >= 0 && tolerance < Infinity)) {
    throw new TetkitError(
      'bad-option',
      `tolerance must be finite and at least 0, not ${tolerance}`,
    );
  }
  return tolerance > 0 ? findNear(points, tolerance) : findEqual(points);
}

/** Looks each point up in a hash table of the bits of its coordinates. A slot holds a point plus one. */
function findEqual(points: Float64Array): Int32Array {
  const count = points.length / 3;
  const first = new Int32Array(count);
  let mask = 15;
  while (mask < 2 * count) mask = 2 * mask + 1;
  const slots = new Int32Array(mask + 1);
  const point = new Float64Array(3);
  const words = new Int32Array(point.buffer);
  for (let v = 0; v < count; v++) {
    // Adding zero turns -0 into 0, so that equal numbers have equal bits.
    point[0] = points[3 * v] + 0;
    point[1] = points[3 * v + 1] + 0;
    point[2] = points[3 * v + 2] + 0;
    const low = hashTriple(words[0], words[2], words[4]);
    let slot = (low ^ hashTriple(words[1], words[3], words[5])) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const at = 3 * (slots[slot] - 1);
      if (points[at] === point[0] && points[at + 1] === point[1] && points[at + 2] === point[2]) {
        break;
      }
    }
    if (slots[slot] === 0) slots[slot] = v + 1;
    first[v] = slots[slot] - 1;
  }
  return first;
}

/** Keeps the points that stand for themselves in a grid, and searches the cells round each new point. */
function findNear(points: Float64Array, tolerance: number): Int32Array {
  const count = points.length / 3;
  const box = boundingBox(points);
  // Cells several tolerances wide: most points need one cell, and a cell holds few kept points.
  const width = Math.max(8 * tolerance, boxDiagonal(box) / 1e9);
  const cellOf = (value: number, axis: number): number => Math.floor((value - box[axis]) / width);
  const cells = new TripleTable(count);
  // The points of a cell are a linked list, from its latest through each one's previous.
  const latest = new Int32Array(count).fill(-1);
  const previous = new Int32Array(count);
  const first = new Int32Array(count);
  for (let v = 0; v < count; v++) {
    const x = points[3 * v];
    const y = points[3 * v + 1];
    const z = points[3 * v + 2];
    let match = v;
    for (let i = cellOf(x - tolerance, 0); i <= cellOf(x + tolerance, 0); i++) {
      for (let j = cellOf(y - tolerance, 1); j <= cellOf(y + tolerance, 1); j++) {
        for (let k = cellOf(z - tolerance, 2); k <= cellOf(z + tolerance, 2); k++) {
          const cell = cells.find(i, j, k);
          for (let u = cell < 0 ? -1 : latest[cell]; u >= 0; u = previous[u]) {
            const dx = points[3 * u] - x;
            const dy = points[3 * u + 1] - y;
            const dz = points[3 * u + 2] - z;
            if (u < match && dx * dx + dy * dy + dz * dz <= tolerance * tolerance) match = u;
          }
        }
      }
    }
    first[v] = match;
    if (match !== v) continue;
    const cell = cells.add(cellOf(x, 0), cellOf(y, 1), cellOf(z, 2));
    previous[v] = latest[cell];
    latest[cell] = v;
  }
  return first;
}
