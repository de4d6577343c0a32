import { orient } from '@tetkit/core';
import { crossOf, squaredDistanceBetween, VOLUME_LENGTH } from '@tetkit/core/internal';

/** Tets with a shape above this are too thick for rounding to matter, even a million sizes from the origin. */
const DOUBTFUL = 1e-5;

/** A few dozen roundings, as a share of a coordinate. */
const ROUNDING = 2 ** -48;

/** A triangle is a needle if its width is under this share of its coordinates. All tets on it are then flat, or nearly. */
const NEEDLE = 2 ** -42;

const normal = /* @__PURE__ */ new Float64Array(3);

/** Rates a tet. The rating is above 0 only if its volume is. */
export type Shape = (points: Float64Array, a: number, b: number, c: number, d: number) => number;

/** The volume-length ratio of a tet: 1 if it is regular, and with the exact sign of its volume. */
export function exactShapeOf(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  d: number,
): number {
  const volume = orient(points, a, b, c, d);
  if (volume <= 0) return volume;
  const sum =
    squaredDistanceBetween(points, a, b) +
    squaredDistanceBetween(points, a, c) +
    squaredDistanceBetween(points, a, d) +
    squaredDistanceBetween(points, b, c) +
    squaredDistanceBetween(points, b, d) +
    squaredDistanceBetween(points, c, d);
  return (VOLUME_LENGTH * volume) / (sum * Math.sqrt(sum));
}

/** How much rounding the coordinates of a vertex could change six times the volume of its tet on a triangle. */
function doubtAt(points: Float64Array, v: number, a: number, b: number, c: number): number {
  crossOf(points, a, b, c, normal);
  let doubt = 0;
  for (let k = 0; k < 3; k++) doubt += Math.abs(normal[k] * points[3 * v + k]);
  return ROUNDING * doubt;
}

/** The same ratio, but 0 for a tet that is flat but for rounding. Vertices that are meant to be in one plane must not make one. */
export function shapeOf(points: Float64Array, a: number, b: number, c: number, d: number): number {
  const shape = exactShapeOf(points, a, b, c, d);
  if (shape <= 0 || shape > DOUBTFUL) return shape;
  const doubt =
    doubtAt(points, a, b, c, d) +
    doubtAt(points, b, c, d, a) +
    doubtAt(points, c, d, a, b) +
    doubtAt(points, d, a, b, c);
  return orient(points, a, b, c, d) < doubt ? 0 : shape;
}

/** Whether a triangle is so slim that only flat tets can have it as a face. */
export function isNeedle(points: Float64Array, a: number, b: number, c: number): boolean {
  const length = Math.sqrt(
    squaredDistanceBetween(points, a, b) + squaredDistanceBetween(points, a, c),
  );
  const reach =
    length + Math.abs(points[3 * a]) + Math.abs(points[3 * a + 1]) + Math.abs(points[3 * a + 2]);
  return crossOf(points, a, b, c, normal) < NEEDLE * reach * length;
}
