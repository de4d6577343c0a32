import {
  mapForms,
  productShapes,
  shape,
  simplexPolynomials,
  whitney,
  type Shape,
} from '@tetkit/elements/internal';
import type { Frame, Side } from './frame.js';
import { squarePolynomials } from './nigam-phillips.js';

/*
 * The face and interior functions of H(curl) from Bergot and Duruflé 2013, Proposition 2. The optimal
 * and the first family differ only in the order at which a function of the base comes in (Remark 4).
 */

export function baseShapes(frame: Frame, order: number): Shape[] {
  return mapForms(productShapes(1, frame.square, order, 1), (form, { optimal }) =>
    form.times(frame.powers[optimal + 1]),
  );
}

/** `first` is the corner at which the side starts. Dubiner's polynomials stand for the paper's products of Legendre's, which are worse conditioned. */
export function triangleShapes(
  frame: Frame,
  { blend, triangle }: Side,
  first: number,
  order: number,
): Shape[] {
  const [p, q, z] = triangle;
  const bubbles = [
    whitney([p, q]).times(blend).times(z),
    whitney([frame.vertex(first), z]).times(q),
  ];
  return simplexPolynomials(triangle, order - 2, 1).flatMap(({ form, order: degree }) =>
    bubbles.map((bubble) => shape(bubble.times(form), degree + 2)),
  );
}

export function interiorShapes(frame: Frame, order: number): Shape[] {
  const level = baseShapes(frame, order - 1).flatMap(({ form, optimal }) =>
    frame.rising(form.times(frame.z), optimal, optimal + 1, order),
  );
  const bubble = frame
    .at(2)
    .reduce((product, factor) => product.times(factor), whitney([frame.vertex(0), frame.z]));
  const upright = squarePolynomials(frame, order - 2).flatMap(({ form, order: degree }) =>
    frame.rising(
      bubble.times(form).times(frame.powers[degree + 1]),
      degree + 1,
      degree + 2,
      order,
      0,
    ),
  );
  return [...level, ...upright];
}
