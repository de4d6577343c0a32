import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock } from '@tetkit/core';
import { FAMILIES } from '@tetkit/elements';
import { errorNorms, solveMaxwell, solvePoisson } from '@tetkit/fem';
import { drawNumbering } from '../figures/numbering.js';
import { drawConvergence, lastRate, type Series } from '../figures/plot.js';
import type { Row, SuiteContext } from '../report.js';

type Plots = [string, Series[]][];

const ORDERS = [1, 2, 3, 4];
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

function maxwellPlots(): Plots {
  const field = (x: number, y: number, z: number): number[] => [sin(y + z), cos(x - z), sin(x + y)];
  return [0, 0.35].flatMap((warp) =>
    FAMILIES.map((family): Plots[number] => [
      `${family}, ${warp ? 'warped' : 'affine'} pyramids`,
      ORDERS.map((order) => {
        const cubes = [2, 4, 8, 16].slice(0, order === 1 ? 4 : 3);
        const solved = (n: number): number =>
          errorNorms(
            solveMaxwell(hybridBlock(n, ['pyramid'], warp), {
              family,
              order,
              omega: 1,
              source: field,
              dirichlet: field,
            }),
            { value: field },
          ).full;
        return { order, cubes, errors: cubes.map(solved) };
      }),
    ]),
  );
}

/** Rates of convergence under refinement, and the figures of the manual. */
export function convergence({ figures }: SuiteContext): Row[] {
  const [poisson, maxwell] = [poissonPlots(), maxwellPlots()];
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
