import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hybridBlock, type ColumnKind, type HybridMesh } from '@tetkit/core';
import { FAMILIES, type Family } from '@tetkit/elements';
import { errorNorms, solveMaxwell, solvePoisson } from '@tetkit/fem';
import { drawNumbering } from '../figures/numbering.js';
import { drawConvergence, lastRate, type Series } from '../figures/plot.js';
import type { Row, SuiteContext } from '../report.js';

type Plots = [string, Series[]][];

const ORDERS = [1, 2, 3, 4];
/** How far the corners of warped cells are moved, as a share of a cube. */
const WARP = 0.25;
const WARP_DIRECTION = [1, 0.8, -0.6];
/** The meshes of each order. Higher orders stop sooner, since the direct solver sets the time. */
const MAXWELL_CUBES = [
  [2, 4, 8, 16],
  [2, 4, 8],
  [2, 4, 6],
  [2, 4, 6],
];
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

/** A block with every other corner moved, on the boundary too, so that its cells are as far from affine for every n. */
function warpedBlock(n: number, kinds?: ColumnKind[]): HybridMesh {
  const block = hybridBlock(n, kinds);
  const points = block.points.map((x, at) => {
    const point = block.points.subarray(at - (at % 3), at - (at % 3) + 3);
    const moves = point.every((coordinate) => Math.round(2 * n * coordinate) % 4 === 0);
    return moves ? x + (WARP * WARP_DIRECTION[at % 3]) / n : x;
  });
  return { ...block, points };
}

function maxwellSeries(family: Family, order: number, meshOf: (n: number) => HybridMesh): Series {
  const cubes = MAXWELL_CUBES[order - 1];
  const problem = { family, order, omega: 1, source: wave, dirichlet: wave };
  const errors = cubes.map((n) => {
    const solution = solveMaxwell(meshOf(n), problem);
    return errorNorms(solution, { value: wave }).full;
  });
  return { order, cubes, errors };
}

function maxwellPlots(): Plots {
  return [hybridBlock, warpedBlock].flatMap((block) =>
    FAMILIES.map((family): Plots[number] => [
      `${family}, ${block === warpedBlock ? 'warped' : 'affine'} pyramids`,
      ORDERS.map((order) => maxwellSeries(family, order, (n) => block(n, ['pyramid']))),
    ]),
  );
}

/** The optimal family on the other warped cells. */
function optimalPlots(): Plots {
  const meshes: [string, ColumnKind[] | undefined][] = [
    ['hexahedra', ['hexahedron']],
    ['prisms', ['prism']],
    ['cells of all four types', undefined],
  ];
  return meshes.map(([name, kinds]) => [
    `warped ${name}`,
    ORDERS.map((order) => maxwellSeries('optimal', order, (n) => warpedBlock(n, kinds))),
  ]);
}

/** Rates of convergence under refinement, and the figures of the manual. */
export function convergence({ figures }: SuiteContext): Row[] {
  const poisson = poissonPlots();
  const maxwell = maxwellPlots();
  const optimal = optimalPlots();
  if (figures) {
    mkdirSync(figures, { recursive: true });
    const drawings = {
      'maxwell-warped': drawConvergence(optimal, 3),
      numbering: drawNumbering(),
      poisson: drawConvergence(poisson, 2),
      maxwell: drawConvergence(maxwell, 3),
    };
    for (const [name, drawing] of Object.entries(drawings)) {
      writeFileSync(join(figures, `${name}.svg`), drawing);
    }
  }
  return [...poisson, ...maxwell, ...optimal].map(([title, series]) => ({
    name: `${title}: rates ${series.map((one) => lastRate(one).toFixed(2)).join(', ')} at orders ${ORDERS.join(', ')}`,
    ratios: {},
  }));
}
