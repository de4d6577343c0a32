import {
  PERIODIC_AXES,
  TetkitError,
  type HybridMesh,
  type PeriodicAxes,
  type Vec3,
} from '@tetkit/core';
import { toFirstOrder } from '@tetkit/core/internal';
import { FAMILIES, MAX_ORDER, type Family } from '@tetkit/elements';
import {
  cavityModes,
  errorNorms,
  solutionMesh,
  solveMixedPoisson,
  solvePeriodicPoisson,
  solvePoisson,
  type DiscreteField,
  type PatchFlux,
} from '@tetkit/fem';
import { writeFormatOf, type WriteFormat } from '@tetkit/io';
import { Option, type Command } from 'commander';
import { addExamples } from '../examples.js';
import {
  gibibytes,
  numberList,
  positiveInteger,
  repeatable,
  withReadFlags,
  type ReadFlags,
} from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run, Summary } from '../run.js';
import { count, describeCells, figure } from '../summaries.js';
import { printable } from '../terminal.js';
import { checkOutput, writeOutput } from '../write-output.js';
import { adaptToSolution, withAdaptFlags, type AdaptLoopFlags } from './solve-adapt.js';
import { byLabel, byName, toGiven, toRobin, toSubdivisions } from './solve-values.js';

interface SolveFlags extends ReadFlags, Partial<WriteFlags> {
  order: number;
  maxMemory?: number;
  straight?: boolean;
  subdivide?: number;
}

interface PoissonFlags
  extends
    SolveFlags,
    AdaptLoopFlags,
    Partial<Record<'source' | 'dirichlet' | 'neumann' | 'robin' | 'coefficient', string[]>> {
  exact?: string;
  mixed?: boolean;
  solver?: 'direct' | 'iterative';
  maxIterations?: number;
  /** True if the flag names no axes. */
  periodic?: PeriodicAxes | true;
  meanGradient?: Vec3;
}

interface EigenFlags
  extends SolveFlags, Partial<Record<'permittivity' | 'permeability' | 'magnetic', string[]>> {
  count?: number;
  family?: Family;
}

/** What a solver gives to the steps that all problems share. */
interface Solved {
  unknowns: number;
  /** The solution, by the names that the output gives it. */
  fields: Record<string, DiscreteField>;
  summaries: Summary[];
}

const repeated = repeatable((text) => text);

/** A conductivity under this share of the largest is shown as 0. */
const NOISE_SHARE = 1e-12;

/** The formats that hold point fields on second-order cells of every type. */
const SECOND_ORDER_FORMATS: WriteFormat[] = ['vtu', 'vtk', 'msh', 'xdmf', 'exo'];

/** The mesh with the solution. A format that could not show it at more nodes gets the corners, unless parts were asked for. */
function meshToWrite(
  fields: Solved['fields'],
  output: string,
  subdivide: number | undefined,
  run: Run,
): HybridMesh {
  if (subdivide !== undefined || SECOND_ORDER_FORMATS.includes(writeFormatOf(output))) {
    return solutionMesh(fields, { ...run.task, subdivide });
  }
  return toFirstOrder(solutionMesh(fields, { ...run.task, subdivide: 0 }), run.task);
}

/** Reads a mesh, solves on it, writes the solution if there is an output, and prints the summary. */
async function solve(
  path: string,
  flags: SolveFlags,
  run: Run,
  solveOn: (mesh: HybridMesh) => Promise<Solved>,
): Promise<void> {
  const { output, subdivide } = flags;
  if (output !== undefined) checkOutput(output, run);
  const { unknowns, fields, summaries } = await solveOn(await readInput(path, flags, run));
  if (output !== undefined) {
    const shown = await run.stage('evaluate', () => meshToWrite(fields, output, subdivide, run));
    await writeOutput(shown, { ...flags, output }, run);
  }
  run.finish(
    flags.json,
    describeCells(Object.values(fields)[0].space.mesh, path),
    {
      figures: { order: flags.order, unknowns },
      lines: [`order ${flags.order}, ${count(unknowns)} unknowns`],
    },
    ...summaries,
  );
}

/** A line for each error that was measured. */
function describeErrors(errors: Record<string, number | undefined>): string[] {
  return Object.entries(errors).flatMap(([name, error]) =>
    error === undefined ? [] : [`${name} ${figure(error)}`],
  );
}

/** The flux through each patch by its name or number, and through the boundary that is in none. */
function describeFluxes(patchFluxes: PatchFlux[]): Summary {
  const fluxes = new Map<string, number>();
  const lines = patchFluxes.map(({ patch, name = patch?.toString(), area, flux }) => {
    if (name !== undefined) fluxes.set(name, (fluxes.get(name) ?? 0) + flux);
    const where = name === undefined ? 'the rest of the boundary' : `patch ${printable(name)}`;
    return `flux through ${where}: ${figure(flux)}, over an area of ${figure(area)}`;
  });
  const otherFlux = patchFluxes.find(({ patch }) => patch === undefined)?.flux;
  return { figures: { fluxes: Object.fromEntries(fluxes), otherFlux }, lines };
}

function periodicPoisson(path: string, flags: PoissonFlags, run: Run): Promise<void> {
  const problem = {
    ...flags,
    periodic: flags.periodic === true ? undefined : flags.periodic,
    maxBytes: flags.maxMemory,
    coefficient: byLabel('coefficient', flags.coefficient, toGiven),
  };
  return solve(path, flags, run, async (mesh) => {
    const u = await run.stage('solve', () =>
      solvePeriodicPoisson(mesh, { ...problem, ...run.task }),
    );
    const { iterations, conductivity, meanFlux } = u;
    // Rounding leaves traces where a symmetry calls for 0.
    const noise = NOISE_SHARE * Math.max(...conductivity.flat());
    const shown = (row: number[], least: number): string =>
      row.map((x) => (Math.abs(x) < least ? 0 : Number(x.toPrecision(10)))).join(', ');
    const lines = [
      'effective conductivity:',
      ...conductivity.map((row) => `  ${shown(row, noise)}`),
      `mean flux: ${shown(meanFlux, NOISE_SHARE * Math.max(...meanFlux.map(Math.abs)))}`,
    ];
    const figures = { iterations, conductivity, meanFlux };
    return { unknowns: u.space.size, fields: { u }, summaries: [{ figures, lines }] };
  });
}

function poisson(path: string, flags: PoissonFlags, run: Run): Promise<void> {
  if (flags.periodic) return periodicPoisson(path, flags, run);
  if (flags.meanGradient) throw new TetkitError('bad-option', '--mean-gradient needs --periodic');
  const exact = flags.exact === undefined ? undefined : toGiven(flags.exact);
  const robinIsEverywhere = flags.robin?.some((text) => !text.includes('='));
  const problem = {
    ...flags,
    maxBytes: flags.maxMemory,
    coefficient: byLabel('coefficient', flags.coefficient, toGiven),
    source: byLabel('source', flags.source, toGiven),
    dirichlet:
      byLabel('dirichlet', flags.dirichlet, toGiven) ?? (robinIsEverywhere ? undefined : exact),
    neumann: byName('neumann', flags.neumann ?? [], toGiven),
    robin: byLabel('robin', flags.robin, toRobin),
  };
  return solve(path, flags, run, async (given) => {
    const { mesh, summaries } = await adaptToSolution(given, flags, run, (each) =>
      solvePoisson(each, { ...problem, ...run.task }),
    );
    const solver = flags.mixed ? solveMixedPoisson : solvePoisson;
    const found = await run.stage('solve', () => solver(mesh, { ...problem, ...run.task }));
    const u = 'flux' in found ? found.potential : found;
    const flux = 'flux' in found ? found.flux : undefined;
    const iterations = 'iterations' in found ? found.iterations : 0;
    const norms =
      exact === undefined
        ? undefined
        : await run.stage('errors', () => errorNorms(u, { value: exact }, run.task));
    // The u of the mixed form is in L2, and has no gradient to measure.
    const errors = { l2Error: norms?.l2, h1Error: flux ? undefined : norms?.full };
    return {
      unknowns: u.space.size + (flux?.space.size ?? 0),
      fields: { u, ...(flux && { flux }) },
      summaries: [
        ...summaries,
        { figures: { iterations, ...errors }, lines: describeErrors(errors) },
        describeFluxes(found.patchFluxes),
      ],
    };
  });
}

function maxwellEigen(path: string, flags: EigenFlags, run: Run): Promise<void> {
  const problem = {
    ...flags,
    maxBytes: flags.maxMemory,
    permittivity: byLabel('permittivity', flags.permittivity, toGiven),
    permeability: byLabel('permeability', flags.permeability, toGiven),
  };
  return solve(path, flags, run, async (mesh) => {
    const modes = await run.stage('solve', () => cavityModes(mesh, { ...problem, ...run.task }));
    const eigenvalues = modes.map(({ eigenvalue }) => eigenvalue);
    return {
      unknowns: modes[0].space.size,
      fields: Object.fromEntries(modes.map((mode, n) => [`mode${n + 1}`, mode])),
      summaries: [
        {
          figures: { eigenvalues },
          lines: [`eigenvalues ω²: ${eigenvalues.map((value) => value.toPrecision(8)).join(', ')}`],
        },
      ],
    };
  });
}

/** Adds a subcommand with the flags that all problems share. */
function addProblem(parent: Command, name: string, description: string): Command {
  const command = parent.command(name).description(description).argument('<input>', 'a mesh file');
  return withReadFlags(withWriteFlags(command, { needsOutput: false }))
    .option('--order <k>', `the order of the elements, up to ${MAX_ORDER}`, positiveInteger, 1)
    .option('--straight', 'take second-order cells by their corners, without their curvature')
    .option(
      '--subdivide <parts>',
      'second-order cells along each edge in the output; 0 keeps the cells (default: half the order, and 0 at order 1)',
      toSubdivisions,
    )
    .option(
      '--max-memory <GiB>',
      'refuse a matrix or a factorization that needs more (default: 4)',
      gibibytes,
    );
}

function addPoisson(parent: Command, run: Run): void {
  const command = addProblem(
    parent,
    'poisson',
    '-div(k grad u) = f; writes the point field u, and prints the flux out through each patch',
  )
    .option('--source <[material=]formula>', 'f (default: 0)', repeated)
    .option('--coefficient <[material=]formula>', 'k (default: 1)', repeated)
    .option(
      '--dirichlet <[patch=]formula>',
      'u on the boundary (default: --exact, or 0; insulated with --robin)',
      repeated,
    )
    .option('--neumann <patch=formula>', 'k ∂u/∂n on a patch', repeated)
    .option(
      '--robin <[patch=]h,u>',
      'the flux out is h times what the solution has over u',
      repeated,
    )
    .option('--exact <formula>', 'the exact solution; prints l2Error and h1Error')
    .addOption(
      new Option(
        '--periodic [axes]',
        "u is a mean gradient times x plus a periodic function; prints the effective conductivity (default: the mesh's axes, or xyz)",
      )
        .choices(PERIODIC_AXES)
        .conflicts(['source', 'dirichlet', 'neumann', 'robin', 'exact', 'mixed']),
    )
    .option(
      '--mean-gradient <x,y,z>',
      'for --periodic (default: 1 along the first periodic axis)',
      numberList(3),
    )
    .addOption(
      new Option('--mixed', 'solve for the flux in H(div) and u in L2').conflicts([
        'solver',
        'maxIterations',
      ]),
    )
    .addOption(
      new Option('--solver <name>', '(default: by the size)').choices(['direct', 'iterative']),
    )
    .option(
      '--max-iterations <count>',
      'for the iterative solver (default: 10000)',
      positiveInteger,
    )
    .action((path: string, flags: PoissonFlags) => poisson(path, flags, run));
  withAdaptFlags(command);
  addExamples(command, {
    'Heat a block from within, and hold its boundary at 20':
      'solve poisson block.vtu --source 100 --dirichlet 20 -o heat.vtu',
  });
}

function addMaxwellEigen(parent: Command, run: Run): void {
  const command = addProblem(
    parent,
    'maxwell-eigen',
    'the lowest resonances of a conducting cavity; writes the point fields mode1, mode2, …',
  )
    .option('--count <modes>', '(default: 6)', positiveInteger)
    .addOption(new Option('--family <name>', 'of H(curl) (default: optimal)').choices(FAMILIES))
    .option('--permittivity <[material=]formula>', '(default: 1)', repeated)
    .option('--permeability <[material=]formula>', '(default: 1)', repeated)
    .option('--magnetic <patch>', 'a patch that is a magnetic wall', repeated)
    .action((path: string, flags: EigenFlags) => maxwellEigen(path, flags, run));
  addExamples(command, {
    'Find the three lowest modes': 'solve maxwell-eigen block.vtu --order 1 --count 3 -o modes.vtu',
  });
}

export function addSolve(program: Command, run: Run): void {
  const parent = program
    .command('solve')
    .description('solve a problem by finite elements on a tet or hybrid mesh');
  addPoisson(parent, run);
  addMaxwellEigen(parent, run);
}
