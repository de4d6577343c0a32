import { TetkitError, type DataArray, type HybridMesh } from '@tetkit/core';
import { FAMILIES, MAX_ORDER, type Family } from '@tetkit/elements';
import {
  cavityModes,
  errorNorms,
  evaluateAtPoints,
  solveMixedPoisson,
  solvePoisson,
  type ByLabel,
  type DiscreteField,
  type Given,
} from '@tetkit/fem';
import { formula, toFunction } from '@tetkit/fields';
import { Option, type Command } from 'commander';
import {
  gibibytes,
  positiveInteger,
  withReadFlags,
  withWriteFlags,
  type ReadFlags,
  type WriteFlags,
} from '../flags.js';
import { readInput } from '../read-input.js';
import { Run, type Summary } from '../run.js';
import { count, describeCells, figure } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface SolveFlags extends ReadFlags, Partial<WriteFlags> {
  order: number;
  maxMemory?: number;
}

interface PoissonFlags
  extends
    SolveFlags,
    Partial<Record<'source' | 'dirichlet' | 'neumann' | 'coefficient', string[]>> {
  exact?: string;
  mixed?: boolean;
  solver?: 'direct' | 'iterative';
  maxIterations?: number;
}

interface EigenFlags
  extends SolveFlags, Partial<Record<'permittivity' | 'permeability' | 'magnetic', string[]>> {
  count?: number;
  family?: Family;
}

interface Solved {
  mesh: HybridMesh;
  unknowns: number;
  fields: () => DataArray[];
  summary: Summary;
}

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

/** A plain number stays one, which lets affine cells skip quadrature. */
function toGiven(text: string): Given {
  return text.trim() !== '' && Number.isFinite(Number(text))
    ? Number(text)
    : toFunction(formula(text));
}

/** Formulas of the form NAME=FORMULA, by name. */
function byName(flag: string, texts: string[] = []): Record<string, Given> {
  return Object.fromEntries(
    texts.map((text) => {
      const at = text.lastIndexOf('=');
      if (at < 0) {
        throw new TetkitError('bad-option', `--${flag} ${text} must have the form NAME=FORMULA`);
      }
      return [text.slice(0, at), toGiven(text.slice(at + 1))];
    }),
  );
}

function byLabel(flag: string, texts: string[] | undefined): ByLabel<Given> | undefined {
  return (
    texts &&
    (texts.length === 1 && !texts[0].includes('=') ? toGiven(texts[0]) : byName(flag, texts))
  );
}

function pointField(name: string, field: DiscreteField): DataArray {
  const { values } = evaluateAtPoints(field);
  return { name, components: (3 * values.length) / field.space.mesh.points.length, values };
}

async function solve(
  path: string,
  flags: SolveFlags,
  work: (mesh: HybridMesh, run: Run) => Promise<Solved>,
): Promise<void> {
  const run = new Run();
  const { output } = flags;
  if (output !== undefined) checkOutput(output);
  const { mesh, unknowns, fields, summary } = await work(await readInput(path, flags, run), run);
  if (output !== undefined) {
    const added = await run.stage('evaluate', fields);
    const kept =
      mesh.pointData?.filter(({ name }) => !added.some((field) => field.name === name)) ?? [];
    if (kept.length < (mesh.pointData?.length ?? 0)) {
      run.task.onWarning?.({
        code: 'data-dropped',
        message: 'the solution replaces point fields of the same names',
      });
    }
    await writeOutput({ ...mesh, pointData: [...added, ...kept] }, { ...flags, output }, run);
  }
  run.finish(
    flags.json,
    describeCells(mesh, path),
    {
      figures: { order: flags.order, unknowns },
      lines: [`order ${flags.order}, ${count(unknowns)} unknowns`],
    },
    summary,
  );
}

function poisson(path: string, flags: PoissonFlags): Promise<void> {
  const exact = flags.exact === undefined ? undefined : toGiven(flags.exact);
  const problem = {
    ...flags,
    maxBytes: flags.maxMemory,
    coefficient: byLabel('coefficient', flags.coefficient),
    source: byLabel('source', flags.source),
    dirichlet: byLabel('dirichlet', flags.dirichlet) ?? exact,
    neumann: byName('neumann', flags.neumann),
  };
  return solve(path, flags, async (mesh, run) => {
    const found = await run.stage('solve', () =>
      (flags.mixed ? solveMixedPoisson : solvePoisson)(mesh, { ...problem, ...run.task }),
    );
    const [u, flux] = 'flux' in found ? [found.potential, found.flux] : [found];
    const errors =
      exact === undefined
        ? undefined
        : await run.stage('errors', () => errorNorms(u, { value: exact }, run.task));
    return {
      mesh: u.space.mesh,
      unknowns: u.space.size + (flux?.space.size ?? 0),
      fields: () => [pointField('u', u), ...(flux ? [pointField('flux', flux)] : [])],
      summary: {
        figures: {
          iterations: 'iterations' in found ? found.iterations : 0,
          l2Error: errors?.l2,
          h1Error: flux ? undefined : errors?.full,
        },
        lines: errors
          ? [`l2Error ${figure(errors.l2)}`, ...(flux ? [] : [`h1Error ${figure(errors.full)}`])]
          : [],
      },
    };
  });
}

function maxwellEigen(path: string, flags: EigenFlags): Promise<void> {
  const problem = {
    ...flags,
    maxBytes: flags.maxMemory,
    permittivity: byLabel('permittivity', flags.permittivity),
    permeability: byLabel('permeability', flags.permeability),
  };
  return solve(path, flags, async (mesh, run) => {
    const modes = await run.stage('solve', () => cavityModes(mesh, { ...problem, ...run.task }));
    const eigenvalues = modes.map(({ eigenvalue }) => eigenvalue);
    return {
      mesh: modes[0].space.mesh,
      unknowns: modes[0].space.size,
      fields: () => modes.map((mode, n) => pointField(`mode${n + 1}`, mode)),
      summary: {
        figures: { eigenvalues },
        lines: [`eigenvalues ω²: ${eigenvalues.map((value) => value.toPrecision(8)).join(', ')}`],
      },
    };
  });
}

export function addSolve(program: Command): void {
  const parent = program
    .command('solve')
    .description('solve a problem by finite elements on a tet or hybrid mesh');
  const problem = (name: string, description: string): Command =>
    withReadFlags(
      withWriteFlags(
        parent.command(name).description(description).argument('<input>', 'a mesh file'),
        false,
      ),
    )
      .option('--order <k>', `the order of the elements, up to ${MAX_ORDER}`, positiveInteger, 1)
      .option(
        '--max-memory <GiB>',
        'refuse a matrix or a factorization that needs more (default: 4)',
        gibibytes,
      );
  problem('poisson', '-div(k grad u) = f; writes the point field u')
    .option('--source <[material=]formula>', 'f (default: 0)', repeated)
    .option('--coefficient <[material=]formula>', 'k (default: 1)', repeated)
    .option('--dirichlet <[patch=]formula>', 'u on the boundary (default: --exact, or 0)', repeated)
    .option('--neumann <patch=formula>', 'k ∂u/∂n on a patch', repeated)
    .option('--exact <formula>', 'the exact solution; prints l2Error and h1Error')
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
    .action(poisson);
  problem(
    'maxwell-eigen',
    'the lowest resonances of a conducting cavity; writes the point fields mode1, mode2, …',
  )
    .option('--count <modes>', '(default: 6)', positiveInteger)
    .addOption(new Option('--family <name>', 'of H(curl) (default: optimal)').choices(FAMILIES))
    .option('--permittivity <[material=]formula>', '(default: 1)', repeated)
    .option('--permeability <[material=]formula>', '(default: 1)', repeated)
    .option('--magnetic <patch>', 'a patch that is a magnetic wall', repeated)
    .action(maxwellEigen);
}
