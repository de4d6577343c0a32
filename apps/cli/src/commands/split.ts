import { parseLength, TetkitError, type HybridMesh, type Length } from '@tetkit/core';
import { writeFormatOf } from '@tetkit/io';
import { poorAnglesWarning } from '@tetkit/quality';
import { splitMesh } from '@tetkit/tetra-split';
import { Option, type Command } from 'commander';
import { addExamples } from '../examples.js';
import { asFlag, inModelUnits, withReadFlags, type ReadFlags } from '../flags.js';
import { withWriteFlags, type WriteFlags } from '../write-flags.js';
import { readInput } from '../read-input.js';
import type { Run } from '../run.js';
import { describeCells, describeQuality, measureAngles } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface SplitFlags extends ReadFlags, WriteFlags {
  weld?: boolean;
  weldTolerance?: Length;
  best?: boolean;
  steiner?: boolean;
  check: boolean;
  globalIds?: string;
}

/** The formats that hold cell fields, and so get each tet's parent. */
const WITH_FIELDS = ['vtu', 'vtk', 'msh', 'xdmf', 'exo'];

function idsOf(mesh: HybridMesh, name: string): ArrayLike<number> {
  const field = mesh.pointData?.find(
    (candidate) => candidate.name === name && candidate.components === 1,
  );
  if (!field) {
    throw new TetkitError('bad-field', `the mesh has no point field "${name}" of one component`);
  }
  return field.values;
}

async function split(path: string, flags: SplitFlags, run: Run): Promise<void> {
  checkOutput(flags.output, run);
  const input = await readInput(path, flags, run);
  const tolerance = inModelUnits(flags.weldTolerance, input.points);
  const globalIds = flags.globalIds === undefined ? undefined : idsOf(input, flags.globalIds);
  const options = {
    ...run.task,
    weld: tolerance ?? flags.weld,
    best: flags.best,
    steiner: flags.steiner,
    checkConformity: flags.check,
    globalIds,
  };
  const { mesh, parents, inverted } = await run.stage('split', () => splitMesh(input, options));
  if (parents.length === 0) {
    throw new TetkitError('no-volume', `${path} has no solid cell to split; mesh it instead`);
  }
  if (WITH_FIELDS.includes(writeFormatOf(flags.output))) {
    mesh.cellData = [...(mesh.cellData ?? []), { name: 'parent', components: 1, values: parents }];
  }
  const report = await measureAngles(mesh, run);
  const poor = poorAnglesWarning(
    mesh,
    'unless the cells are meant to be thin, try --best or improve',
  );
  if (poor) run.warn(poor);
  await writeOutput(mesh, flags, run);
  const figures = {
    inverted: [...inverted],
    invertedCells: [...new Set(inverted.map((tet) => parents[tet]))],
  };
  run.finish(
    flags.json,
    describeCells(mesh, flags.output),
    { figures, lines: [] },
    describeQuality(report),
  );
}

export function addSplit(program: Command, run: Run): void {
  const command = program
    .command('split')
    .description('split pyramids, prisms and hexahedra into conforming tets')
    .argument('<input>', 'a mesh file');
  withWriteFlags(command)
    .option('--weld', 'first merge points that coincide, as between the blocks of a grid')
    .addOption(
      new Option(
        '--weld-tolerance <length>',
        'weld within this distance, or % of the diagonal (default: 0.0001%, or less for thin cells)',
      ).argParser(asFlag(parseLength)),
    )
    .option('--best', 'give each hexahedron the splitting whose worst tet is best')
    .option(
      '--steiner',
      'add a point within a cell if no choice of diagonals avoids an inverted tet',
    )
    .option(
      '--global-ids <field>',
      'a point field that decides the diagonals, so that parts split apart fit together',
    )
    .option('--no-check', 'accept faces that do not match');
  withReadFlags(command).action((path: string, flags: SplitFlags) => split(path, flags, run));
  addExamples(command, {
    'Make a tet mesh of a hybrid one': 'split block.vtu -o tets.vtu',
    'Choose the diagonals for the best tets': 'split block.vtu --best -o best.vtu',
  });
}
