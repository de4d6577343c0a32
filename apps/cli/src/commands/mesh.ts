import { TetkitError, type Box } from '@tetkit/core';
import { formula, offset, type Field } from '@tetkit/fields';
import {
  MESHER_DEFAULTS,
  METHODS,
  parseLength,
  tetrahedralizeAsync,
  type MesherInput,
  type MesherOptions,
} from '@tetkit/mesher';
import { qualityReport } from '@tetkit/quality';
import { PRESETS } from '@tetkit/stencils';
import { toSurface } from '@tetkit/surface';
import { Option, type Command } from 'commander';
import {
  asFlag,
  finiteNumber,
  gibibytes,
  numberList,
  positiveInteger,
  withReadFlags,
  withWriteFlags,
  type ReadFlags,
  type WriteFlags,
} from '../flags.js';
import { loadField } from '../load-field.js';
import { readInput } from '../read-input.js';
import { Run } from '../run.js';
import { describeCells, describeQuality, figure } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface MeshFlags extends ReadFlags, WriteFlags, MesherOptions {
  formula?: string;
  iso?: number;
  threads?: number;
  maxMemory?: number;
}

async function loadInput(
  path: string | undefined,
  flags: MeshFlags,
  run: Run,
): Promise<{ input: MesherInput; bounds?: Box }> {
  const atLevel = (field: Field): Field => (flags.iso ? offset(field, flags.iso) : field);
  if (path === undefined && flags.formula !== undefined)
    return { input: atLevel(formula(flags.formula)) };
  if (path === undefined || flags.formula !== undefined)
    throw new TetkitError('bad-option', 'give either an input file or --formula');
  if (/\.m?js$/i.test(path)) {
    const { field, bounds } = await run.stage('read', () => loadField(path));
    return { input: atLevel(field), bounds };
  }
  if (flags.iso !== undefined)
    throw new TetkitError('bad-option', '--iso needs a formula or a module, not a surface');
  return { input: toSurface(await readInput(path, flags, run), run.task) };
}

async function mesh(path: string | undefined, flags: MeshFlags): Promise<void> {
  const run = new Run();
  checkOutput(flags.output);
  const { input, bounds } = await loadInput(path, flags, run);
  const result = await run.stage('mesh', () =>
    tetrahedralizeAsync(input, { bounds, ...flags, maxBytes: flags.maxMemory, ...run.task }),
  );
  const report = await run.stage('quality', () =>
    qualityReport(result, { measures: ['dihedral'], ...run.task }),
  );
  await writeOutput(result, flags, run);
  const { method, size, guarantee } = result;
  const promise = guarantee.dihedral
    ? `, dihedral angles guaranteed within ${guarantee.dihedral.join('°–')}°`
    : '';
  run.finish(
    flags.json,
    describeCells(result, flags.output),
    {
      figures: { method, size, guarantee },
      lines: [`method ${method}, size ${figure(size)}${promise}`],
    },
    describeQuality(report),
  );
}

export function addMesh(program: Command): void {
  const command = program
    .command('mesh')
    .description('fill a surface or an implicit shape with tets')
    .argument('[input]', 'a surface file, or an .mjs module that exports a field');
  withWriteFlags(command)
    .option(
      '--formula <text>',
      'in place of an input: a formula in x, y and z that is negative inside',
    )
    .option('--bounds <x0,y0,z0,x1,y1,z1>', 'cut the shape off at this box', numberList(6))
    .option('--iso <value>', 'mesh where the field is below this value (default: 0)', finiteNumber)
    .addOption(
      new Option('--method <name>', 'the meshing method (default: the best for the input)').choices(
        METHODS,
      ),
    )
    .option(
      '--size <length>',
      'the edge length, in model units or as a % of the diagonal',
      asFlag(parseLength),
      MESHER_DEFAULTS.size,
    )
    .addOption(
      new Option(
        '--preset <name>',
        'the angles that stuffing guarantees (default: min-dihedral)',
      ).choices(Object.keys(PRESETS)),
    )
    .addOption(
      new Option(
        '--quadruple-zero <rule>',
        'what stuffing does with tets that have four vertices on the surface (default: heuristic)',
      ).choices(['heuristic', 'discard', 'keep', 'refine']),
    )
    .option(
      '--threads <count>',
      'the most threads to use (default: one for each core)',
      positiveInteger,
    )
    .option('--max-tets <count>', 'refuse a larger mesh (default: 100000000)', positiveInteger)
    .option('--max-memory <GiB>', 'refuse a lattice that needs more (default: 4)', gibibytes);
  withReadFlags(command).action(mesh);
}
