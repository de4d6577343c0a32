import {
  cellRule,
  polynomialElement,
  type Element,
  type ElementOptions,
  type Rule,
  type Solid,
} from '@tetkit/elements';
import { buildElement, mapForms, shape, simplexShapes } from '@tetkit/elements/internal';
import * as bergotDurufle from './bergot-durufle.js';
import { bernsteinShapes } from './bernstein.js';
import { Frame } from './frame.js';
import * as nigamPhillips from './nigam-phillips.js';

/**
 * An element on the pyramid 0 ≤ x, y ≤ 1 - z. H1, H(div) and L2 are the spaces R(0), R(2) and R(3) of
 * Nigam and Phillips 2012; H(curl) is their R(1) or one of the spaces of Bergot and Duruflé 2013.
 * All values and derivatives are finite at the apex, where they are the limits from the middle of the base.
 */
export function pyramidElement(options: ElementOptions): Element {
  return buildElement('pyramid', options, (points, { order, family, basis }) => {
    const frame = new Frame(points, order);
    return (corners, degree) => {
      if (basis === 'bernstein') return bernsteinShapes(frame, corners, order);
      const [first, second] = corners;
      const larger = degree === 1 && family !== 'nigam-phillips';
      if (corners.length === 1) return [shape(frame.vertex(first), 1)];
      if (corners.length === 5) {
        return larger
          ? bergotDurufle.interiorShapes(frame, order)
          : nigamPhillips.interiorShapes(frame, degree, order);
      }
      if (corners.length === 4) {
        return larger
          ? bergotDurufle.baseShapes(frame, order)
          : nigamPhillips.baseShapes(frame, degree, order);
      }
      if (second === 4) {
        return simplexShapes(degree, [frame.vertex(first), frame.z], order, [
          frame.linearVertex(first),
          frame.z,
        ]);
      }
      const side = frame.side(first, second);
      if (corners.length === 2) {
        return mapForms(simplexShapes(degree, side.triangle.slice(0, 2), order), (form) =>
          form.times(side.blend),
        );
      }
      return larger
        ? bergotDurufle.triangleShapes(frame, side, first, order)
        : nigamPhillips.triangleShapes(frame, side, degree, order);
    };
  });
}

/** The element on any of the four solids. */
export function finiteElement(cell: Solid, options: ElementOptions): Element {
  return cell === 'pyramid' ? pyramidElement(options) : polynomialElement(cell, options);
}

/**
 * Stroud's conical product rule of (k + 1)³ points. It is exact for a^i b^j t^l with i, j, l ≤ 2k + 1,
 * where t = 1 - z, a = x / t and b = y / t (Nigam and Phillips 2012, Lemma 5.1), and so for the
 * product of any two of their functions of order k.
 */
export function conicalRule(k: number): Rule {
  return cellRule('pyramid', k);
}
