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
import { gibibytes, positiveInteger, repeatable, withReadFlags, type ReadFlags } from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run, Summary } from '../run.js';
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

/** What a solver gives to the steps that all problems share. */
interface Solved {
  mesh: HybridMesh;
  unknowns: number;
  /** Evaluates the solution at the points, which only an output needs. */
  fields: () => DataArray[];
  summary: Summary;
}

const repeated = repeatable((text) => text);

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

/** One formula for everywhere, or one for each name. */
function byLabel(flag: string, texts: string[] | undefined): ByLabel<Given> | undefined {
  if (!texts) return undefined;
  const isForAll = texts.length === 1 && !texts[0].includes('=');
  return isForAll ? toGiven(texts[0]) : byName(flag, texts);
}

function pointField(name: string, field: DiscreteField): DataArray {
  const { values } = evaluateAtPoints(field);
  return { name, components: (3 * values.length) / field.space.mesh.points.length, values };
}

/** The mesh with some more point fields, which replace those of the same names. */
function withFields(mesh: HybridMesh, added: DataArray[], run: Run): HybridMesh {
  const old = mesh.pointData ?? [];
  const kept = old.filter(({ name }) => added.every((field) => field.name !== name));
  if (kept.length < old.length) {
    run.warn({
      code: 'data-dropped',
      message: 'the solution replaces point fields of the same names',
    });
  }
  return { ...mesh, pointData: [...added, ...kept] };
}

/** Reads a mesh, solves on it, writes the solution if there is an output, and prints the summary. */
async function solve(
  path: string,
  flags: SolveFlags,
  run: Run,
  solveOn: (mesh: HybridMesh) => Promise<Solved>,
): Promise<void> {
  const { output } = flags;
  if (output !== undefined) checkOutput(output, run);
  const { mesh, unknowns, fields, summary } = await solveOn(await readInput(path, flags, run));
  if (output !== undefined) {
    const added = await run.stage('evaluate', fields);
    await writeOutput(withFields(mesh, added, run), { ...flags, output }, run);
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

/** A line for each error that was measured. */
function describeErrors(errors: Record<string, number | undefined>): string[] {
  return Object.entries(errors).flatMap(([name, error]) =>
    error === undefined ? [] : [`${name} ${figure(error)}`],
  );
}

function poisson(path: string, flags: PoissonFlags, run: Run): Promise<void> {
  const exact = flags.exact === undefined ? undefined : toGiven(flags.exact);
  const problem = {
    ...flags,
    maxBytes: flags.maxMemory,
    coefficient: byLabel('coefficient', flags.coefficient),
    source: byLabel('source', flags.source),
    dirichlet: byLabel('dirichlet', flags.dirichlet) ?? exact,
    neumann: byName('neumann', flags.neumann),
  };
  return solve(path, flags, run, async (mesh) => {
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
      mesh: u.space.mesh,
      unknowns: u.space.size + (flux?.space.size ?? 0),
      fields: () => [pointField('u', u), ...(flux ? [pointField('flux', flux)] : [])],
      summary: { figures: { iterations, ...errors }, lines: describeErrors(errors) },
    };
  });
}

function maxwellEigen(path: string, flags: EigenFlags, run: Run): Promise<void> {
  const problem = {
    ...flags,
    maxBytes: flags.maxMemory,
    permittivity: byLabel('permittivity', flags.permittivity),
    permeability: byLabel('permeability', flags.permeability),
  };
  return solve(path, flags, run, async (mesh) => {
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

/** Adds a subcommand with the flags that all problems share. */
function addProblem(parent: Command, name: string, description: string): Command {
  const command = parent.command(name).description(description).argument('<input>', 'a mesh file');
  return withReadFlags(withWriteFlags(command, { needsOutput: false }))
    .option('--order <k>', `the order of the elements, up to ${MAX_ORDER}`, positiveInteger, 1)
    .option(
      '--max-memory <GiB>',
      'refuse a matrix or a factorization that needs more (default: 4)',
      gibibytes,
    );
}

function addPoisson(parent: Command, run: Run): void {
  addProblem(parent, 'poisson', '-div(k grad u) = f; writes the point field u')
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
    .action((path: string, flags: PoissonFlags) => poisson(path, flags, run));
}

function addMaxwellEigen(parent: Command, run: Run): void {
  addProblem(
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
}

export function addSolve(program: Command, run: Run): void {
  const parent = program
    .command('solve')
    .description('solve a problem by finite elements on a tet or hybrid mesh');
  addPoisson(parent, run);
  addMaxwellEigen(parent, run);
}
