import type { Vec3 } from '@tetkit/core';

/** A point is rounded to about this share of the model, which is far finer than a pixel. */
const PRECISION = 1e-4;

/** A point of a model of some radius, in few digits however large or far from the origin that is. */
export function pointText(point: Vec3, radius: number, separator = ','): string {
  const power = Math.floor(Math.log10(PRECISION * (radius || 1)));
  return point.map((x) => Number(`${Math.round(x / 10 ** power)}e${power}`)).join(separator);
}
