import { bernsteinForms, tensorShapes, type Shape } from '@tetkit/elements';
import { APEX, type Frame } from './frame.js';

/** The functions B(i, N-k; a) B(j, N-k; b) B(k, N; z) of Chan and Warburton that are tied to the entity on the given corners. */
export function bernsteinShapes(frame: Frame, corners: readonly number[], order: number): Shape[] {
  const onBase = corners.filter((corner) => corner !== APEX);
  if (onBase.length === 0) return [{ form: frame.z.powers(order)[order], order }];

  // Each layer has one polynomial in z. The power of t in that is the layer's degree in a and b.
  const layers = corners.includes(APEX)
    ? bernsteinForms([frame.t, frame.z], order).map((inZ, n) => ({ inZ, degree: n + 1 }))
    : [{ inZ: frame.powers[order], degree: order }];

  const along = (axis: number, degree: number): Shape[] => {
    const coordinates = new Set(onBase.map((corner) => frame.squareAt(corner)[axis]));
    return bernsteinForms([...coordinates], degree).map((form) => ({ form, order }));
  };
  return layers.flatMap(({ inZ, degree }) => {
    const inZAndA = tensorShapes([{ form: inZ, order }], along(0, degree));
    return tensorShapes(inZAndA, along(1, degree));
  });
}
