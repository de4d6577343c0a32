import { productShapes, simplexPolynomials, whitneyForm, type Shape } from '@tetkit/elements';
import type { Frame, Side } from './frame.js';
import { mapForms } from './shapes.js';

/*
 * The face and interior functions of H(curl) from Bergot and Duruflé 2013, Proposition 2. The optimal
 * and the first family differ only in the order at which a function of the base comes in (Remark 4).
 */

const optimalOrderOf = (shape: Shape): number => shape.optimalOrder ?? shape.order;

/** The 1-forms of the square, each times a power of t. */
export function baseShapes(frame: Frame, order: number): Shape[] {
  const onSquare = productShapes(1, frame.square, order, 'optimal');
  return mapForms(onSquare, (form, shape) => form.times(frame.powers[optimalOrderOf(shape) + 1]));
}

/** `first` is the corner at which the side starts. Dubiner's polynomials stand for the paper's products of Legendre's, which are worse conditioned. */
export function triangleShapes(
  frame: Frame,
  { blend, triangle }: Side,
  first: number,
  order: number,
): Shape[] {
  const [p, q, z] = triangle;
  const alongBase = whitneyForm([p, q]).times(blend).times(z);
  const towardsApex = whitneyForm([frame.vertex(first), z]).times(q);
  return simplexPolynomials(triangle, order - 2, 1).flatMap(({ form, order: degree }) => [
    { form: alongBase.times(form), order: degree + 2 },
    { form: towardsApex.times(form), order: degree + 2 },
  ]);
}

/** The functions of the base, times z so that they have no trace there. */
function levelShapes(frame: Frame, order: number): Shape[] {
  return baseShapes(frame, order - 1).flatMap((shape) => {
    const power = optimalOrderOf(shape);
    return frame.timesPolynomialsInZ(shape.form.times(frame.z), power, power + 1, order);
  });
}

/** The Whitney form of the edge from corner 0 to the apex, times what vanishes on the two triangles at that edge. */
function uprightShapes(frame: Frame, order: number): Shape[] {
  const [a, b] = frame.squareAt(2);
  const bubble = whitneyForm([frame.vertex(0), frame.z])
    .times(a)
    .times(b);
  return frame.squarePolynomials(order - 2).flatMap(({ form, order: degree }) => {
    const power = degree + 1;
    const lowest = bubble.times(form).times(frame.powers[power]);
    return frame.timesPolynomialsInZ(lowest, power, power + 1, order, 0);
  });
}

export function interiorShapes(frame: Frame, order: number): Shape[] {
  return [...levelShapes(frame, order), ...uprightShapes(frame, order)];
}
