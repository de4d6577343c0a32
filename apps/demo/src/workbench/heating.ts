import {
  boundingBox,
  boxDiagonal,
  CellType,
  TetkitError,
  toHybridMesh,
  type HybridMesh,
  type TaskOptions,
  type Warning,
} from '@tetkit/core';
import { solutionMesh, solvePoisson, type PatchFlux } from '@tetkit/fem';
import { adaptHybrid } from '@tetkit/remesh';
import type { Row, Settings } from '../pipelines/controls.js';
import { literal, optionsLiteral } from '../scenes/code.js';
import type { Scene } from '../scenes/scene.js';
import type { Flags } from '../scenes/shell.js';
import { figure } from '../scenes/solids.js';
import type { Made, Operation } from './chain.js';
import { MAX_TETS } from './meshing.js';
import { materialNamesOf } from './names.js';
import { numberOf, optional, positiveOf, rowsOf } from './values.js';

/** The point field that holds the temperature, as the command line calls it. */
export const TEMPERATURE = 'u';

/** How far adapting may move the boundary, as a share of the diagonal. The passes share it. */
const TOLERANCE = 0.001;

/** Warnings that are about one pass's mesh, and that the next pass outdates. */
const PASSING = ['metric-missed', 'tets-missed'];

interface Problem {
  order: number;
  coefficient: number | Record<string, number>;
  source?: number;
  dirichlet?: Record<string, number>;
  neumann?: Record<string, number>;
  robin?: Record<string, { transfer: number; ambient: number }>;
}

interface Adapting {
  passes: number;
  tets: number;
  epsilon: number;
}

function conductivityOf(mesh: HybridMesh, settings: Settings): Problem['coefficient'] {
  const usual = positiveOf('the conductivity', settings.conductivity);
  const own = rowsOf(settings, 'conductors').map(
    ({ material, value }) =>
      [material, positiveOf(`the conductivity of ${material}`, value)] as const,
  );
  if (own.length === 0) return usual;
  return Object.fromEntries([
    ...materialNamesOf(mesh).map((name) => [name, usual] as const),
    ...own,
  ]);
}

function problemOf(mesh: HybridMesh, rows: Row[], settings: Settings): Problem {
  const twice = rows.find(({ patch }, n) => rows.findIndex((row) => row.patch === patch) < n);
  if (twice) {
    throw new TetkitError('bad-option', `the patch ${twice.patch} has two conditions; remove one`);
  }
  function byPatch<T>(kind: string, parse: (row: Row) => T): Record<string, T> | undefined {
    const own = rows.filter((row) => row.kind === kind);
    return own.length > 0
      ? Object.fromEntries(own.map((row) => [row.patch, parse(row)]))
      : undefined;
  }
  const valueOf = ({ patch, value }: Row): number => numberOf(`the value on ${patch}`, value);
  return {
    order: 1,
    coefficient: conductivityOf(mesh, settings),
    source: optional(numberOf, 'the heat source', settings.source),
    dirichlet: byPatch('temperature', valueOf),
    neumann: byPatch('flux', valueOf),
    robin: byPatch('convection', (row) => ({
      transfer: positiveOf(`the transfer coefficient on ${row.patch}`, row.transfer),
      ambient: valueOf(row),
    })),
  };
}

function adaptingOf({ points, cells, cellTypes }: HybridMesh, settings: Settings): Adapting {
  const passes = Number(settings.adapt);
  const wanted = passes > 0 ? optional(positiveOf, 'the number of tets', settings.tets) : undefined;
  const tets = Math.ceil(wanted ?? cellTypes.filter((type) => type === CellType.tet).length);
  const epsilon = (TOLERANCE * boxDiagonal(boundingBox(points, cells))) / Math.max(passes, 1);
  return { passes, tets, epsilon: Number(epsilon.toPrecision(3)) };
}

function adapted(
  given: HybridMesh,
  problem: Problem,
  adapting: Adapting,
  task: TaskOptions,
): HybridMesh {
  const { passes, ...bounds } = adapting;
  let mesh = given;
  for (let pass = 1; pass <= passes; pass++) {
    const onWarning = (warning: Warning): void => {
      if (pass === passes || !PASSING.includes(warning.code)) task.onWarning?.(warning);
    };
    const [errorOf] =
      solutionMesh({ u: solvePoisson(mesh, { ...problem, ...task }) }).pointData ?? [];
    mesh = adaptHybrid(mesh, { ...task, ...bounds, errorOf, onWarning, maxTets: MAX_TETS }).mesh;
  }
  return mesh;
}

function codeOf(from: string, problem: Problem, { passes, ...bounds }: Adapting): string[] {
  const opening = `const problem = ${optionsLiteral(problem)};`;
  const solve = (mesh: string): string => `solutionMesh({ u: solvePoisson(${mesh}, problem) })`;
  if (passes === 0) return [opening, `const solved = ${solve(from)};`];
  return [
    opening,
    `let adapted = toHybridMesh(${from});`,
    `for (let pass = 0; pass < ${passes}; pass++) {`,
    `  const [errorOf] = ${solve('adapted')}.pointData ?? [];`,
    `  adapted = adaptHybrid(adapted, { errorOf, ${literal(bounds).slice(2)}).mesh;`,
    '}',
    `const solved = ${solve('adapted')};`,
  ];
}

function flagsOf(problem: Problem, { passes, tets, epsilon }: Adapting): Flags {
  const { coefficient, source, dirichlet, neumann, robin = {} } = problem;
  const pairs = (values: Record<string, number> = {}): string[] =>
    Object.entries(values).map(([name, value]) => `${name}=${value}`);
  return {
    coefficient: typeof coefficient === 'number' ? coefficient : pairs(coefficient),
    source,
    dirichlet: pairs(dirichlet),
    neumann: pairs(neumann),
    robin: Object.entries(robin).map(([name, each]) => `${name}=${each.transfer},${each.ambient}`),
    ...(passes > 0 && { adapt: passes, tets, epsilon: Number((epsilon * passes).toPrecision(6)) }),
  };
}

function describeFluxes(fluxes: PatchFlux[], rows: Row[]): Scene['facts'] {
  return rows.map(({ patch }) => {
    const own = fluxes.filter((each) => (each.name ?? String(each.patch)) === patch);
    const flux = own.reduce((sum, each) => sum + each.flux, 0);
    return [`Heat ${flux < 0 ? 'in' : 'out'} at ${patch}`, figure(Math.abs(flux), 4)];
  });
}

/** Steady heat conduction, if any patch has a condition. The other faces are insulated. */
export function heating(given: Made, settings: Settings): Operation | undefined {
  const rows = rowsOf(settings, 'heat');
  if (rows.length === 0) return undefined;
  if (rows.every(({ kind }) => kind === 'flux')) {
    throw new TetkitError(
      'bad-option',
      'heat fluxes alone do not fix the temperature; give another patch a temperature or convection',
    );
  }
  const start = toHybridMesh(given.mesh);
  const problem = problemOf(start, rows, settings);
  const adapting = adaptingOf(start, settings);
  return {
    stage: 'solving',
    run(_, task) {
      const u = solvePoisson(adapted(start, problem, adapting, task), { ...problem, ...task });
      const mesh = solutionMesh({ [TEMPERATURE]: u }, task);
      const values = Float64Array.from(mesh.pointData?.[0].values ?? []).sort();
      const range = [values[0], values[values.length - 1]].map((x) => figure(x, 4)).join(' to ');
      return {
        mesh,
        facts: [[`Temperature ${TEMPERATURE}`, range], ...describeFluxes(u.patchFluxes, rows)],
      };
    },
    name: 'solved',
    code: (from) => codeOf(from, problem, adapting),
    command: { verb: 'solve poisson', flags: flagsOf(problem, adapting) },
  };
}
