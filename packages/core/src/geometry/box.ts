import { TetkitError } from '../tasks/errors.js';

/** A point or a vector. */
export type Vec3 = readonly [x: number, y: number, z: number];

/** An axis-aligned box: its lowest corner, then its highest. */
export type Box = readonly [x0: number, y0: number, z0: number, x1: number, y1: number, z1: number];

/**
 * The box round `points`, or round those of them that `indices` names.
 *
 * @example
 * ```ts
 * import { boundingBox } from '@tetkit/core';
 *
 * console.log(boundingBox(Float64Array.of(0, 5, 1, 3, 1, 2))); // [ 0, 1, 1, 3, 5, 2 ]
 * ```
 */
export function boundingBox(points: ArrayLike<number>, indices?: ArrayLike<number>): Box {
  const box: [...Box] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  const count = indices ? indices.length : points.length / 3;
  for (let i = 0; i < count; i++) {
    const at = 3 * (indices ? indices[i] : i);
    for (let axis = 0; axis < 3; axis++) {
      box[axis] = Math.min(box[axis], points[at + axis]);
      box[axis + 3] = Math.max(box[axis + 3], points[at + axis]);
    }
  }
  return box;
}

/**
 * The length of the box's diagonal.
 *
 * @example
 * ```ts
 * import { boxDiagonal } from '@tetkit/core';
 *
 * console.log(boxDiagonal([0, 0, 0, 3, 4, 12])); // 13
 * ```
 */
export function boxDiagonal(box: Box): number {
  const [x, y, z] = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The middle of the box. */
export function boxCenter(box: Box): Vec3 {
  return [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2];
}

/** The box, moved outward by `margin` on every side. */
export function growBox(box: Box, margin: number): Box {
  const [x0, y0, z0, x1, y1, z1] = box;
  return [x0 - margin, y0 - margin, z0 - margin, x1 + margin, y1 + margin, z1 + margin];
}

/** Returns `box`, or throws `bad-option` unless it is finite and has a volume. */
export function requireBox(name: string, box: Box): Box {
  const ordered = box[0] < box[3] && box[1] < box[4] && box[2] < box[5];
  if (box.length === 6 && ordered && box.every(Number.isFinite)) return box;
  throw new TetkitError(
    'bad-option',
    `${name} must be six finite numbers x0,y0,z0,x1,y1,z1 with x0<x1, y0<y1 and z0<z1, not ${box.join(',')}`,
  );
}
