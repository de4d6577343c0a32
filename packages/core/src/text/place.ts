import { boundingBox, boxDiagonal } from '../geometry/box.js';

/** A place is rounded to about this share of the cell that is there: enough to find it, in few digits. */
const PRECISION = 0.01;

/** The centre of a cell as "(x, y, z)", for a message. */
export function describePlace(points: Float64Array, corners: Int32Array): string {
  const step = PRECISION * boxDiagonal(boundingBox(points, corners));
  const coordinates = [0, 1, 2].map((k) => {
    const x = [...corners].reduce((sum, v) => sum + points[3 * v + k], 0) / corners.length;
    if (Math.abs(x) < step) return 0;
    if (step === 0) return x;
    const digits = Math.round(Math.abs(x) / step).toFixed(0).length + 1;
    return Number(x.toPrecision(Math.min(15, digits)));
  });
  return `(${coordinates.join(', ')})`;
}
