import { requireChoice } from '@tetkit/core/internal';
import { SOLIDS, type Solid } from './entities.js';
import { gaussJacobi, type Rule } from './gauss.js';
import { requireCount } from './jacobi.js';

const MAX_RULE = 100;

/** For each axis, the later axes towards whose far end it shrinks to nothing. */
const COLLAPSES = {
  line: [[]],
  triangle: [[1], []],
  quad: [[], []],
  tet: [[1, 2], [2], []],
  pyramid: [[2], [2], []],
  prism: [[1], [], []],
  hexahedron: [[], [], []],
} satisfies Record<string, number[][]>;

/** A Gauss rule on the unit cube, collapsed onto a shape with the Jacobian in its weights. Axes that the shape lacks are 0. */
export function collapsedRule(shape: keyof typeof COLLAPSES, k: number): Rule {
  const collapses: number[][] = COLLAPSES[shape];
  const rules = collapses.map((_, axis) =>
    gaussJacobi(k + 1, collapses.flat().filter((other) => other === axis).length, 0),
  );
  const weights = new Float64Array((k + 1) ** rules.length).fill(1);
  const points = new Float64Array(3 * weights.length);
  for (let q = 0; q < weights.length; q++) {
    const at = rules.map((_, axis) => Math.floor(q / (k + 1) ** axis) % (k + 1));
    rules.forEach((rule, axis) => {
      weights[q] *= rule.weights[at[axis]];
      points[3 * q + axis] = collapses[axis].reduce(
        (x, other) => x * (1 - rules[other].points[at[other]]),
        rule.points[at[axis]],
      );
    });
  }
  return { points, weights };
}

/** Rule `k` on a reference cell: (k + 1)³ inner points with positive weights, exact for polynomials of degree 2k + 1. */
export function cellRule(cell: Solid, k: number): Rule {
  return collapsedRule(
    requireChoice('cell', cell, SOLIDS),
    requireCount('the rule', k, 0, MAX_RULE),
  );
}
