import { requireChoice, requireCount } from '@tetkit/core/internal';
import { SOLIDS, type Solid } from './entities.js';
import { gaussJacobi, type Rule } from './gauss.js';

/** The highest rule, of about a million points. It only stops a mistake from taking all memory. */
export const MAX_RULE = 100;

/** For each axis, the later axes towards whose far end it shrinks to nothing. */
export const COLLAPSES = {
  line: [[]],
  triangle: [[1], []],
  quad: [[], []],
  tet: [[1, 2], [2], []],
  pyramid: [[2], [2], []],
  prism: [[1], [], []],
  hexahedron: [[], [], []],
} satisfies Record<string, number[][]>;

/** The rules along each axis whose product is {@link collapsedRule}. */
export function axisRules(shape: keyof typeof COLLAPSES, k: number): Rule[] {
  const collapses: number[][] = COLLAPSES[shape];
  // Each axis that shrinks towards this one's end puts a factor 1 - x in the Jacobian.
  return collapses.map((_, axis) => {
    const shrinking = collapses.filter((towards) => towards.includes(axis)).length;
    return gaussJacobi(k + 1, shrinking, 0);
  });
}

/** A Gauss rule on the unit cube, collapsed onto a shape with the Jacobian in its weights. Axes that the shape lacks are 0. */
export function collapsedRule(shape: keyof typeof COLLAPSES, k: number): Rule {
  const collapses: number[][] = COLLAPSES[shape];
  const perAxis = k + 1;
  const rules = axisRules(shape, k);
  const weights = new Float64Array(perAxis ** rules.length).fill(1);
  const points = new Float64Array(3 * weights.length);
  for (let q = 0; q < weights.length; q++) {
    const indices = rules.map((_, axis) => Math.floor(q / perAxis ** axis) % perAxis);
    for (let axis = 0; axis < rules.length; axis++) {
      let x = rules[axis].points[indices[axis]];
      for (const other of collapses[axis]) x *= 1 - rules[other].points[indices[other]];
      points[3 * q + axis] = x;
      weights[q] *= rules[axis].weights[indices[axis]];
    }
  }
  return { points, weights };
}

/**
 * Rule `k` on a reference cell: (k + 1)³ inner points with positive weights, exact for polynomials of degree 2k + 1.
 *
 * @example
 * ```ts
 * import { cellRule } from '@tetkit/elements';
 *
 * const { weights } = cellRule('prism', 1);
 * console.log(weights.length, weights.reduce((a, b) => a + b).toFixed(3)); // 8 0.500
 * ```
 */
export function cellRule(cell: Solid, k: number): Rule {
  return collapsedRule(
    requireChoice('cell', cell, SOLIDS),
    requireCount('the rule', k, 0, MAX_RULE),
  );
}
