import { bernsteinForms, shape, tensor, type Shape } from '@tetkit/elements/internal';
import type { Frame } from './frame.js';

/** The functions B(i, N-k; a) B(j, N-k; b) B(k, N; z) of Chan and Warburton that are tied to the entity on the given corners. */
export function bernsteinShapes(frame: Frame, corners: readonly number[], order: number): Shape[] {
  const base = corners.filter((corner) => corner < 4);
  if (base.length === 0) return [shape(frame.z.powers(order)[order], order)];
  const factors = [0, 1].map((axis) => [...new Set(base.map((corner) => frame.at(corner)[axis]))]);
  // Each layer's polynomial in z, by the power of t in it.
  const layers = corners.includes(4)
    ? bernsteinForms([frame.t, frame.z], order).map((form, n) => shape(form, n + 1))
    : [shape(frame.powers[order], order)];
  return layers.flatMap(({ form: layer, order: degree }) =>
    factors
      .map((factor) => bernsteinForms(factor, degree).map((form) => shape(form, order)))
      .reduce(tensor, [shape(layer, order)]),
  );
}
