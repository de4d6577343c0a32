import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock } from '@tetkit/core';
import { FAMILIES, type Family } from '@tetkit/elements';
import { errorNorms, solveMaxwell, solvePoisson } from '@tetkit/fem';
import { drawNumbering } from '../figures/numbering.js';
import { drawConvergence, lastRate, type Series } from '../figures/plot.js';
import type { Row, SuiteContext } from '../report.js';

type Plots = [string, Series[]][];

const ORDERS = [1, 2, 3, 4];
/** How far the points of warped pyramids are moved. */
const WARP = 0.35;
const { sin, cos, exp } = Math;

function poissonPlots(): Plots {
  const u = (x: number, y: number, z: number): number => sin(x + 2 * y - z);
  const problem = {
    coefficient: exp,
    dirichlet: u,
    source: (x: number, y: number, z: number) => exp(x) * (6 * u(x, y, z) - cos(x + 2 * y - z)),
  };
  const cubes = [3, 6, 12];
  const errors = ORDERS.map((order) =>
    cubes.map((n) => errorNorms(solvePoisson(hybridBlock(n), { ...problem, order }), { value: u })),
  );
  return (['full', 'l2'] as const).map((norm) => [
    `Poisson, error in ${norm === 'l2' ? 'L2' : 'H1'}`,
    ORDERS.map((order, n) => ({ order, cubes, errors: errors[n].map((each) => each[norm]) })),
  ]);
}

/** Its curl curl is twice itself, so it is its own source at a frequency of 1. */
const wave = (x: number, y: number, z: number): number[] => [sin(y + z), cos(x - z), sin(x + y)];

function maxwellSeries(family: Family, order: number, warp: number): Series {
  const cubes = order === 1 ? [2, 4, 8, 16] : [2, 4, 8];
  const problem = { family, order, omega: 1, source: wave, dirichlet: wave };
  const errors = cubes.map((n) => {
    const solution = solveMaxwell(hybridBlock(n, ['pyramid'], warp), problem);
    return errorNorms(solution, { value: wave }).full;
  });
  return { order, cubes, errors };
}

function maxwellPlots(): Plots {
  return [0, WARP].flatMap((warp) =>
    FAMILIES.map((family): Plots[number] => [
      `${family}, ${warp ? 'warped' : 'affine'} pyramids`,
      ORDERS.map((order) => maxwellSeries(family, order, warp)),
    ]),
  );
}

/** Rates of convergence under refinement, and the figures of the manual. */
export function convergence({ figures }: SuiteContext): Row[] {
  const poisson = poissonPlots();
  const maxwell = maxwellPlots();
  if (figures) {
    mkdirSync(figures, { recursive: true });
    const drawings = {
      numbering: drawNumbering(),
      poisson: drawConvergence(poisson, 2),
      maxwell: drawConvergence(maxwell, 3),
    };
    for (const [name, drawing] of Object.entries(drawings)) {
      writeFileSync(join(figures, `${name}.svg`), drawing);
    }
  }
  return [...poisson, ...maxwell].map(([title, series]) => ({
    name: `${title}: rates ${series.map((one) => lastRate(one).toFixed(2)).join(', ')} at orders ${ORDERS.join(', ')}`,
    ratios: {},
  }));
}
