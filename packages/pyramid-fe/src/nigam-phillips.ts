import {
  mapForms,
  productShapes,
  shape,
  simplexPolynomials,
  simplexShapes,
  tensor,
  whitney,
  type Form,
  type Shape,
} from '@tetkit/elements/internal';
import type { Frame, Side } from './frame.js';

/*
 * Bases of R(0) to R(3) (Nigam and Phillips 2012, Definition 4.1). In collapsed coordinates R(s) of
 * order k is spanned by t^(n+s) φ, for the s-forms φ(a, b) of Nédélec order n ≤ k on the square, and
 * by the derivatives of R(s-1). Everything below is made of those two, so it lies in the space.
 */

const derivatives = (shapes: Shape[]): Shape[] => mapForms(shapes, (form) => form.d());

/** t^(n+s) φ, which has the trace φ on the base. */
function lifted(frame: Frame, shapes: Shape[]): Shape[] {
  return mapForms(shapes, (form, { order }) => form.times(frame.powers[order + form.degree]));
}

/** The lifted forms times z and its polynomials, which have no trace on the base. */
function raised(frame: Frame, shapes: Shape[], highest: number): Shape[] {
  return lifted(frame, shapes).flatMap(({ form, order }) =>
    frame.rising(form.times(frame.z), order, order + 1, highest),
  );
}

/** The derivative of a lifted form less the lifted derivative, which has no trace on the base either. */
function sealed(frame: Frame, shapes: Shape[]): Shape[] {
  const liftedDerivatives = lifted(frame, derivatives(shapes));
  return lifted(frame, shapes).map(({ form, order }, n) =>
    shape(form.d().minus(liftedDerivatives[n].form), order),
  );
}

export function baseShapes(frame: Frame, degree: number, order: number): Shape[] {
  return lifted(frame, productShapes(degree, frame.square, order));
}

export function triangleShapes(
  frame: Frame,
  { along, blend, triangle }: Side,
  degree: number,
  order: number,
): Shape[] {
  const blended = (shapes: Shape[]): Shape[] => mapForms(shapes, (form) => form.times(blend));
  const onEdge = (own: number): Shape[] => blended(simplexShapes(own, along, order));
  if (degree === 2) {
    return [...sealed(frame, onEdge(1)), ...derivatives(raised(frame, onEdge(1), order))];
  }
  const bubbles = blended(simplexShapes(0, triangle, order));
  return degree === 0
    ? bubbles
    : [...derivatives(bubbles), ...sealed(frame, onEdge(0)), ...raised(frame, onEdge(1), order)];
}

/** Products of Legendre polynomials on the square; a shape's order is the higher of its two degrees. */
export function squarePolynomials({ square }: Frame, highest: number): Shape[] {
  return square.map((coordinates) => simplexPolynomials(coordinates, highest, 0)).reduce(tensor);
}

export function interiorShapes(frame: Frame, degree: number, order: number): Shape[] {
  const onBase = (own: number): Shape[] => productShapes(own, frame.square, order);
  const rotational = (): Shape[] => [
    ...sealed(frame, onBase(0)),
    ...raised(frame, onBase(1), order),
  ];
  if (degree === 0) return raised(frame, onBase(0), order);
  if (degree === 1) return [...derivatives(raised(frame, onBase(0), order)), ...rotational()];
  if (degree === 3) {
    return squarePolynomials(frame, order - 1).flatMap(({ form, order: power }) =>
      frame.rising(form.times(frame.powers[power]).times(frame.volume), power, power + 1, order, 0),
    );
  }
  // The curls of these 1-forms are all densities on the square that have no mean, each once.
  const [a, b] = frame.square;
  const streams = [
    ...tensor(simplexShapes(0, a, order), simplexShapes(1, b, order)),
    ...mapForms(simplexShapes(0, b, order), (form: Form) => form.times(whitney(a))),
  ];
  return [
    ...derivatives(rotational()),
    ...sealed(frame, streams),
    ...raised(frame, onBase(2), order),
  ];
}
