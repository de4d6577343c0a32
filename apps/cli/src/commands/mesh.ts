import { TetkitError } from '@tetkit/core';
import { WRITE_FORMATS } from '@tetkit/io';
import { Option, type Command } from 'commander';
import { parseRank } from '../cluster/rank.js';
import { addExamples } from '../examples.js';
import { showMethodsInHelp } from '../flag-methods.js';
import { finiteNumber, gibibytes, positiveInteger, withReadFlags } from '../flags.js';
import { withWriteFlags } from '../write-flags.js';
import type { Host } from '../host.js';
import { addLayerFlags, checkLayerFlags } from '../layer-flags.js';
import type { MeshFlags } from '../mesh-input.js';
import { meshToFile } from '../mesh-to-file.js';
import { addNamingFlags } from '../naming-flags.js';
import type { Run } from '../run.js';
import { isPieceIndex } from '../write-output.js';
import {
  addAccuracyFlags,
  addImageFlags,
  addKeepFlags,
  addShapeFlags,
  addSizeFlags,
  addTuningFlags,
} from './mesh-flags.js';

async function mesh(paths: string[], flags: MeshFlags, run: Run): Promise<void> {
  const { outDir, output } = flags as Partial<MeshFlags>;
  checkLayerFlags(flags);
  if (outDir !== undefined) {
    const { meshBatch } = await import('../cluster/batch.js');
    return meshBatch(paths, { ...flags, outDir }, run);
  }
  if (output === undefined) {
    throw new TetkitError(
      'bad-option',
      'give the file to write with -o, or a folder for a batch with --out-dir',
    );
  }
  if (flags.piece || flags.pieces || isPieceIndex(output)) {
    const { meshPieces } = await import('../cluster/pieces.js');
    return meshPieces(paths, flags, run);
  }
  run.finish(flags.json, ...(await meshToFile(paths, flags, run)));
}

function addLimitFlags(command: Command): void {
  command
    .optionsGroup('Limits:')
    .option(
      '--time-limit <seconds>',
      'then write the best valid mesh so far; in a batch, with any method, give the file up',
      finiteNumber,
    )
    .option(
      '--threads <count>',
      'the most threads to use (default: one for each core)',
      positiveInteger,
    )
    .option(
      '--max-tets <count>',
      'refuse a larger mesh (default: 100000000; for envelope and red-green, 20000000; for meccano, 5000000)',
      positiveInteger,
    )
    .option('--max-memory <GiB>', 'refuse a lattice that needs more (default: 4)', gibibytes);
}

function addClusterFlags(command: Command, env: Host['env']): void {
  command
    .optionsGroup('Pieces and batches:')
    .option(
      '--piece <I/N|auto>',
      'make only piece I, from 0, of a .pvtu output or of a batch; auto asks mpirun or srun',
      (text) => parseRank(text, env),
    )
    .addOption(
      new Option(
        '--pieces <count>',
        'make all pieces of a .pvtu output in turn (default: one for each two million tets)',
      )
        .argParser(positiveInteger)
        .conflicts('piece'),
    )
    .addOption(
      new Option(
        '--out-dir <folder>',
        'mesh each input to a file of its own there, and print a line of JSON for it',
      ).conflicts(['output', 'formula', 'pieces']),
    )
    .addOption(
      new Option('--format <extension>', 'for --out-dir (default: vtu)')
        .choices(WRITE_FORMATS)
        .conflicts('output'),
    );
}

const ABOUT = `Fill a surface, an image or an implicit shape with tets.

A length is in model units, or a share of the input's diagonal if it ends in %. By default a surface goes to the method envelope, an image to cleave, and a formula or module to stuff. A flag that only some methods take has their names under it, in square brackets.`;

const EXAMPLES = {
  'A surface to an Abaqus or CalculiX deck, with a named face':
    'mesh pawn.glb --size 10% --epsilon 0.5% --patch "base=nz<-0.9" -o pawn.inp',
  'A label map to a mesh with a material for each label': 'mesh cell.nrrd --size 4 -o cell.vtu',
  'A formula to ten-node tets, with exit code 3 if the mesh differs from the shape':
    'mesh --formula "hypot(x,y,z)-1" --bounds=-1,-1,-1,1,1,1 --size 0.3 --order 2 --strict -o ball.msh',
  'The fastest method, with a summary for a script to read':
    'mesh pawn.glb --method stuff --size 3% --graded --json -o pawn.vtu',
};

export function addMesh(program: Command, run: Run): void {
  const command = program
    .command('mesh')
    .summary('fill a surface, an image or an implicit shape with tets')
    .description(ABOUT)
    .argument(
      '[inputs...]',
      'surface files, a label map, an image for each material, or an .mjs module that exports a field',
    );
  withWriteFlags(command.optionsGroup('Output:'), { needsOutput: false });
  addSizeFlags(command);
  addAccuracyFlags(command);
  addShapeFlags(command);
  addImageFlags(command);
  addNamingFlags(command.optionsGroup('Naming faces:'));
  addLayerFlags(command.optionsGroup('Boundary layers:'));
  addKeepFlags(command);
  addTuningFlags(command);
  addLimitFlags(command);
  addClusterFlags(command, run.host.env);
  withReadFlags(command.optionsGroup('Reading and reporting:')).helpOption('-h, --help');
  showMethodsInHelp(command);
  addExamples(command, EXAMPLES);
  command.action((paths: string[], flags: MeshFlags) => mesh(paths, flags, run));
}
