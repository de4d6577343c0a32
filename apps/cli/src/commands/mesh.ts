import { PERIODIC_AXES, TetkitError } from '@tetkit/core';
import { WRITE_FORMATS } from '@tetkit/io';
import { COMBINATIONS, COMPRESSIONS, MESHER_DEFAULTS, METHODS, parseLength } from '@tetkit/mesher';
import { PRESETS } from '@tetkit/stencils';
import { Option, type Command } from 'commander';
import { meshBatch } from '../cluster/batch.js';
import { isPieceIndex, meshPieces } from '../cluster/pieces.js';
import { parseRank } from '../cluster/rank.js';
import {
  asFlag,
  finiteNumber,
  gibibytes,
  namedLengths,
  numberList,
  positiveInteger,
  repeatable,
  share,
  withReadFlags,
  wordsAmong,
} from '../flags.js';
import { withWriteFlags } from '../write-flags.js';
import type { Host } from '../host.js';
import { addLayerFlags, checkLayerFlags } from '../layer-flags.js';
import { voxelSize } from '../load-images.js';
import type { MeshFlags } from '../mesh-input.js';
import { meshToFile } from '../mesh-to-file.js';
import { addNamingFlags } from '../naming-flags.js';
import type { Run } from '../run.js';

async function mesh(paths: string[], flags: MeshFlags, run: Run): Promise<void> {
  const { outDir, output } = flags as Partial<MeshFlags>;
  checkLayerFlags(flags);
  if (outDir !== undefined) return meshBatch(paths, { ...flags, outDir }, run);
  if (output === undefined) {
    throw new TetkitError(
      'bad-option',
      'give the file to write with -o, or a folder for a batch with --out-dir',
    );
  }
  if (flags.piece || flags.pieces || isPieceIndex(output)) return meshPieces(paths, flags, run);
  run.finish(flags.json, ...(await meshToFile(paths, flags, run)));
}

/** What to mesh. */
function addShapeFlags(command: Command): void {
  command
    .option(
      '--formula <text>',
      'in place of an input: a formula in x, y and z that is negative inside',
    )
    .option('--bounds <x0,y0,z0,x1,y1,z1>', 'cut the shape off at this box', numberList(6))
    .addOption(
      new Option(
        '--periodic <axes>',
        'make opposite sides of the bounds, or of the bounding box, match node for node',
      ).choices(PERIODIC_AXES),
    )
    .option(
      '--seed <x,y,z>',
      'mesh only the part round this point, which needs no bounds; may be repeated',
      repeatable(numberList(3)),
    )
    .option(
      '--iso <value>',
      'mesh where a field is below this value (default: 0), or a grey image is above it',
      finiteNumber,
    )
    .addOption(
      new Option('--labels', 'take an image as a label map even if it looks grey').conflicts('iso'),
    )
    .option(
      '--spacing <x,y,z>',
      "the size of an image's voxels, or one size for all axes (default: the file's)",
      voxelSize,
    )
    .option('--series <number>', 'which DICOM series to read, if the files hold several');
}

/** The method, and the sizes and angles that it aims for. */
function addTargetFlags(command: Command): void {
  command
    .addOption(
      new Option('--method <name>', 'the meshing method (default: the best for the input)').choices(
        METHODS,
      ),
    )
    .option(
      '--size <length>',
      `the edge length, in model units or as a % of the diagonal (default: ${MESHER_DEFAULTS.size})`,
      asFlag(parseLength),
    )
    .option(
      '--epsilon <length>',
      `how far the boundary may be from the input (default: ${MESHER_DEFAULTS.epsilon})`,
      asFlag(parseLength),
    )
    .option(
      '--min-dihedral <degrees>',
      'improve the mesh until no dihedral angle is smaller; exit with 3 if one is',
      finiteNumber,
    )
    .option(
      '--strict',
      'exit with 3 if the audit finds dropped surface, a wrong volume, poor angles or non-manifold edges',
    )
    .option('--sizing <formula>', 'the edge length at each point, in model units')
    .addOption(
      new Option(
        '--sizing-mesh <file>',
        'a tet mesh whose first point field is that edge length',
      ).conflicts('sizing'),
    )
    .option(
      '--size-of <name=length>',
      'the edge length on a patch, or within a material or label; may be repeated',
      namedLengths,
    )
    .option(
      '--grading <slope>',
      'how much longer edges may get for each unit of distance from a fine place (default: 0.5)',
      finiteNumber,
    )
    .option('--max-volume <volume>', 'the largest volume that any tet may have', finiteNumber);
}

/** Flags that belong to some methods only. */
function addMethodFlags(command: Command): void {
  command
    .option(
      '--max-volume-error <share>',
      'envelope goes below epsilon on solids that would lose more volume; 100% turns that off (default: 2%)',
      share,
    )
    .option(
      '--crease-angle <degrees>',
      'edges that bend more are kept sharp (default: 40)',
      finiteNumber,
    )
    .addOption(
      new Option('--combine <rule>', 'what several surfaces make (default: materials)').choices(
        COMBINATIONS,
      ),
    )
    .addOption(
      new Option(
        '--outside <rule>',
        'fill the space round the shape too, or only that, out to the bounds',
      ).choices(['add', 'only']),
    )
    .option(
      '--time-limit <seconds>',
      'envelope then writes its best valid mesh so far; in a batch, a file is given up',
      finiteNumber,
    )
    .option(
      '--no-subdivide',
      'make a large mesh at its size, not at twice that with its edges then halved',
    )
    .option('--regions', 'make a material of every space that the surfaces enclose')
    .option(
      '--keep <sheets,curves>',
      'keep open sheets as inner faces, and polylines as edges',
      wordsAmong(['sheets', 'curves']),
    )
    .option('--keep-surface', "keep exactly the input's triangles, and add points only inside")
    .addOption(
      new Option('--keep-patch <name>', "keep only this patch's triangles; may be repeated")
        .argParser(repeatable(String))
        .conflicts('keepSurface'),
    )
    .option('--vertices <file>', 'points that must be vertices, for envelope and lattice-refine')
    .option('--background', 'mesh label 0 of an image too')
    .option(
      '--no-keep-volumes',
      "leave an image's interfaces where they are, even if thin labels lose volume",
    )
    .option('--sharp', "take an image's voxels as blocks, and keep all their edges and corners")
    .option('--no-mend', 'leave the few tets of cleaving that have angles from 6° to 12°')
    .addOption(
      new Option(
        '--fit <name>',
        'how red-green compresses its mesh to the surface (default: optimise)',
      ).choices(COMPRESSIONS),
    )
    .option(
      '--levels <count>',
      'how often red-green may halve the size where the surface is curved (default: 2)',
      finiteNumber,
    )
    .option(
      '--cuboid <x0,y0,z0,x1,y1,z1>',
      'a piece of the meccano; may be repeated (default: one cube)',
      repeatable(numberList(6)),
    )
    .option('--graded', 'let tets grow away from the surface')
    .option('--both-sides', 'fill the outside too, as material 2, out to the bounds')
    .option(
      '--order <1|2>',
      '2 gives ten-node tets, curved to the surface (default: 1)',
      positiveInteger,
    )
    .addOption(
      new Option(
        '--surface-only',
        'write only the boundary triangles, as a surface format does anyway',
      ).conflicts(['graded', 'bothSides', 'order']),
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
    );
}

/** How much of the machine a job may take. */
function addLimitFlags(command: Command): void {
  command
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

/** Pieces and batches. */
function addClusterFlags(command: Command, env: Host['env']): void {
  command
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

export function addMesh(program: Command, run: Run): void {
  const command = program
    .command('mesh')
    .description('fill a surface, an image or an implicit shape with tets')
    .argument(
      '[inputs...]',
      'surface files, a label map, an image for each material, or an .mjs module that exports a field',
    );
  withWriteFlags(command, { needsOutput: false });
  addShapeFlags(command);
  addTargetFlags(command);
  addNamingFlags(command);
  addLayerFlags(command);
  addMethodFlags(command);
  addLimitFlags(command);
  addClusterFlags(command, run.host.env);
  withReadFlags(command).action((paths: string[], flags: MeshFlags) => mesh(paths, flags, run));
}
