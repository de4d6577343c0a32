import {
  cellRule,
  defineElement,
  polynomialElement,
  simplexShapes,
  type Element,
  type ElementOptions,
  type Rule,
  type Shape,
  type Solid,
} from '@tetkit/elements';
import * as bergotDurufle from './bergot-durufle.js';
import { bernsteinShapes } from './bernstein.js';
import { APEX, Frame } from './frame.js';
import * as nigamPhillips from './nigam-phillips.js';
import { timesForm } from './shapes.js';

/** The shapes of an edge, which all families share. */
function edgeShapes(
  frame: Frame,
  [from, to]: readonly number[],
  degree: number,
  order: number,
): Shape[] {
  if (to === APEX) {
    const linear = [frame.linearVertex(from), frame.z];
    return simplexShapes(degree, [frame.vertex(from), frame.z], order, linear);
  }
  const { triangle, blend } = frame.side(from, to);
  return timesForm(simplexShapes(degree, triangle.slice(0, 2), order), blend);
}

/** The hierarchical shapes of the entity on some corners. Their number tells its kind, and the apex comes last. */
function hierarchicalShapes(
  frame: Frame,
  corners: readonly number[],
  degree: number,
  { order, family }: Required<ElementOptions>,
): Shape[] {
  const [first, second] = corners;
  const isBergotDurufle = degree === 1 && family !== 'nigam-phillips';
  switch (corners.length) {
    case 1:
      return [{ form: frame.vertex(first), order: 1 }];
    case 2:
      return edgeShapes(frame, corners, degree, order);
    case 3:
      return isBergotDurufle
        ? bergotDurufle.triangleShapes(frame, frame.side(first, second), first, order)
        : nigamPhillips.triangleShapes(frame, frame.side(first, second), degree, order);
    case 4:
      return isBergotDurufle
        ? bergotDurufle.baseShapes(frame, order)
        : nigamPhillips.baseShapes(frame, degree, order);
    default:
      return isBergotDurufle
        ? bergotDurufle.interiorShapes(frame, order)
        : nigamPhillips.interiorShapes(frame, degree, order);
  }
}

/**
 * An element on the pyramid 0 ≤ x, y ≤ 1 - z. H1, H(div) and L2 are the spaces R(0), R(2) and R(3) of
 * Nigam and Phillips 2012; H(curl) is their R(1) or one of the spaces of Bergot and Duruflé 2013.
 * All values and derivatives are finite at the apex, where they are the limits from the middle of the base.
 *
 * @example
 * ```ts
 * import { pyramidElement } from '@tetkit/pyramid-fe';
 *
 * const element = pyramidElement({ space: 'H1', order: 2, basis: 'bernstein' });
 * const { values } = element.tabulate([0.2, 0.3, 0.4]);
 * console.log(element.size, values.reduce((a, b) => a + b).toFixed(3)); // 14 1.000
 * ```
 */
export function pyramidElement(options: ElementOptions): Element {
  return defineElement('pyramid', options, (points, resolved) => {
    const { order, basis } = resolved;
    const frame = new Frame(points, order);
    if (basis === 'bernstein') return (corners) => bernsteinShapes(frame, corners, order);
    return (corners, degree) => hierarchicalShapes(frame, corners, degree, resolved);
  });
}

/**
 * The element on any of the four solids.
 *
 * @example
 * ```ts
 * import { SOLIDS } from '@tetkit/elements';
 * import { finiteElement } from '@tetkit/pyramid-fe';
 *
 * console.log(SOLIDS.map((cell) => finiteElement(cell, { space: 'H1', order: 2 }).size)); // [ 10, 14, 18, 27 ]
 * ```
 */
export function finiteElement(cell: Solid, options: ElementOptions): Element {
  return cell === 'pyramid' ? pyramidElement(options) : polynomialElement(cell, options);
}

/**
 * Stroud's conical product rule of (k + 1)³ points. It is exact for a^i b^j t^l with i, j, l ≤ 2k + 1,
 * where t = 1 - z, a = x / t and b = y / t (Nigam and Phillips 2012, Lemma 5.1), and so for the
 * product of any two of their functions of order k.
 *
 * @example
 * ```ts
 * import { conicalRule } from '@tetkit/pyramid-fe';
 *
 * // The integral of z over the reference pyramid is 1/12.
 * const { points, weights } = conicalRule(1);
 * console.log(weights.reduce((sum, weight, q) => sum + weight * points[3 * q + 2], 0).toFixed(4)); // 0.0833
 * ```
 */
export function conicalRule(k: number): Rule {
  return cellRule('pyramid', k);
}
