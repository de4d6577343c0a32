import { hybridBlock, type HybridMesh, type TaskOptions } from '@tetkit/core';
import type { ElementOptions } from '@tetkit/elements';
import { errorNorms, functionSpace, interpolate, solveMaxwell } from '@tetkit/fem';
import { conicalRule } from '@tetkit/pyramid-fe';
import type { Figure, Series } from '../scenes/scene.js';

/** A smaller relative error is only rounding. */
const EXACT = 1e-13;
/** The cubes a side of the meshes that show convergence; few, so that the page stays quick. */
const CUBES = [2, 4, 6];

/** The relative error of rule k on (a b t)^degree, the highest function of that degree in Lemma 5.1 of Nigam and Phillips. */
function errorOfRule(k: number, degree: number): number {
  const { points, weights } = conicalRule(k);
  const sum = weights.reduce(
    (total, weight, q) =>
      total + weight * ((points[3 * q] * points[3 * q + 1]) / (1 - points[3 * q + 2])) ** degree,
    0,
  );
  return Math.abs(sum * (degree + 1) ** 2 * (degree + 3) - 1);
}

/** The rules next to rule `k`, at the degrees where they stop being exact. */
export function exactnessTable(k: number): Figure {
  const first = Math.max(0, k - 1);
  const degrees = Array.from({ length: 6 }, (_, n) => 2 * first + 1 + n);
  return {
    kind: 'table',
    caption: 'Exactness',
    note: 'Relative error on (xy / (1 − z))ⁿ. Rule k is exact up to degree 2k+1.',
    head: ['', ...degrees.map((degree) => `n = ${degree}`)],
    rows: [first, first + 1, first + 2].map((rule) => [
      { text: `rule ${rule}` },
      ...degrees.map((degree) => {
        const error = errorOfRule(rule, degree);
        return { text: error === 0 ? '0' : error.toExponential(0), good: error < EXACT };
      }),
    ]),
  };
}

/** Plots already made. They take long, and most controls do not change them. */
const plots = new Map<string, Figure>();

const { sin, cos } = Math;
const scalar = (x: number, y: number, z: number): number => sin(x + 2 * y - z);
const vector = (x: number, y: number, z: number): number[] => [sin(x + y), cos(y - z), sin(x + z)];
/** Its curl curl is twice itself, so it is its own source at a frequency of 1. */
const wave = (x: number, y: number, z: number): number[] => [sin(y + z), cos(x - z), sin(x + y)];

/** H(curl) is solved for, since on warped cells the optimal family converges faster than its interpolant. */
function errorOn(mesh: HybridMesh, { space, family, order }: ElementOptions): number {
  if (space === 'Hcurl') {
    return errorNorms(
      solveMaxwell(mesh, { family, order, omega: 1, source: wave, dirichlet: wave }),
      { value: wave },
    ).full;
  }
  const exact = { value: space === 'Hdiv' ? vector : scalar };
  return errorNorms(interpolate(functionSpace(mesh, { space, order }), exact), exact).full;
}

/** How a smooth field is approached on cubes of six pyramids. */
export function convergencePlot(
  { space, family }: ElementOptions,
  warped: boolean,
  { onProgress }: TaskOptions,
): Figure {
  const key = `${space} ${family} ${warped}`;
  const orders = space === 'Hcurl' ? [1, 2] : [1, 2, 3];
  const needsAffine = space === 'Hdiv' || space === 'L2' || family === 'nigam-phillips';
  const seriesOf = (order: number): Series => ({
    name: `order ${order}`,
    samples: CUBES.map((n, step) => {
      onProgress?.({
        stage: 'converging',
        fraction: (order - 1 + step / CUBES.length) / orders.length,
      });
      return [n, errorOn(hybridBlock(n, ['pyramid'], warped ? 0.35 : 0), { space, family, order })];
    }),
  });
  const plot = plots.get(key) ?? {
    kind: 'plot',
    caption: `Convergence in ${space.replace(/^H(\D+)/, 'H($1)')}`,
    note:
      `The error of ${space === 'Hcurl' ? 'a Maxwell solution' : 'an interpolant'}, against cubes a side.` +
      (warped && needsAffine
        ? ' This space converges only on pyramids whose base is a parallelogram.'
        : ''),
    series: orders.map(seriesOf),
  };
  plots.set(key, plot);
  return plot;
}
