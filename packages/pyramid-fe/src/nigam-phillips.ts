import {
  productShapes,
  simplexShapes,
  tensorShapes,
  whitneyForm,
  type Shape,
} from '@tetkit/elements';
import type { Frame, Side } from './frame.js';
import { derivativesOf, mapForms, timesForm } from './shapes.js';

/*
 * Bases of R(0) to R(3) (Nigam and Phillips 2012, Definition 4.1). In collapsed coordinates R(s) of
 * order k is spanned by t^(n+s) φ, for the s-forms φ(a, b) of Nédélec order n ≤ k on the square, and
 * by the derivatives of R(s-1). Everything below is made of those two, so it lies in the space.
 */

/** t^(n+s) φ, which has the trace φ on the base. */
function lifted(frame: Frame, shapes: Shape[]): Shape[] {
  return mapForms(shapes, (form, { order }) => form.times(frame.powers[order + form.degree]));
}

/** The lifted forms times z and its polynomials, which have no trace on the base. */
function liftedTimesZ(frame: Frame, shapes: Shape[], highest: number): Shape[] {
  return lifted(frame, shapes).flatMap(({ form, order }) =>
    frame.timesPolynomialsInZ(form.times(frame.z), order, order + 1, highest),
  );
}

/** The derivative of a lifted form less the lifted derivative, which has no trace on the base either. */
function commutators(frame: Frame, shapes: Shape[]): Shape[] {
  const liftedDerivatives = lifted(frame, derivativesOf(shapes));
  return lifted(frame, shapes).map(({ form, order }, n) => ({
    form: form.d().minus(liftedDerivatives[n].form),
    order,
  }));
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
  const onEdge = (edgeDegree: number): Shape[] =>
    timesForm(simplexShapes(edgeDegree, along, order), blend);
  if (degree === 2) {
    const oneForms = onEdge(1);
    return [
      ...commutators(frame, oneForms),
      ...derivativesOf(liftedTimesZ(frame, oneForms, order)),
    ];
  }
  const bubbles = timesForm(simplexShapes(0, triangle, order), blend);
  if (degree === 0) return bubbles;
  return [
    ...derivativesOf(bubbles),
    ...commutators(frame, onEdge(0)),
    ...liftedTimesZ(frame, onEdge(1), order),
  ];
}

/** The forms of the square that have no trace on its boundary, lifted and made to vanish on the base. */
function interiorBubbles(frame: Frame, degree: number, order: number): Shape[] {
  return liftedTimesZ(frame, productShapes(degree, frame.square, order), order);
}

/** The interior 1-forms that are not gradients. */
function rotationalShapes(frame: Frame, order: number): Shape[] {
  return [
    ...commutators(frame, productShapes(0, frame.square, order)),
    ...interiorBubbles(frame, 1, order),
  ];
}

/** The interior 2-forms that are not curls. */
function divergentShapes(frame: Frame, order: number): Shape[] {
  // The curls of these 1-forms are all densities on the square that have no mean, each once.
  const [a, b] = frame.square;
  const streams = [
    ...tensorShapes(simplexShapes(0, a, order), simplexShapes(1, b, order)),
    ...timesForm(simplexShapes(0, b, order), whitneyForm(a)),
  ];
  return [...commutators(frame, streams), ...interiorBubbles(frame, 2, order)];
}

/** The 3-forms, which all belong to the interior. */
function densityShapes(frame: Frame, order: number): Shape[] {
  return frame.squarePolynomials(order - 1).flatMap(({ form, order: power }) => {
    const lowest = form.times(frame.powers[power]).times(frame.volume);
    return frame.timesPolynomialsInZ(lowest, power, power + 1, order, 0);
  });
}

export function interiorShapes(frame: Frame, degree: number, order: number): Shape[] {
  if (degree === 0) return interiorBubbles(frame, 0, order);
  if (degree === 1) {
    return [...derivativesOf(interiorBubbles(frame, 0, order)), ...rotationalShapes(frame, order)];
  }
  if (degree === 2) {
    return [...derivativesOf(rotationalShapes(frame, order)), ...divergentShapes(frame, order)];
  }
  return densityShapes(frame, order);
}
