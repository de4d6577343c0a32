import { parseLength, PERIODIC_AXES } from '@tetkit/core';
import { COMBINATIONS, COMPRESSIONS, MESHER_DEFAULTS, METHODS } from '@tetkit/mesher';
import { PRESETS } from '@tetkit/stencils';
import { Option, type Command } from 'commander';
import {
  asFlag,
  finiteNumber,
  namedLengths,
  numberList,
  positiveInteger,
  repeatable,
  share,
  wordsAmong,
} from '../flags.js';
import { voxelSize } from '../load-images.js';

export function addShapeFlags(command: Command): void {
  command
    .optionsGroup('What to mesh:')
    .option(
      '--formula <text>',
      'in place of an input: a formula in x, y and z that is negative inside',
    )
    .option('--bounds <x0,y0,z0,x1,y1,z1>', 'cut the shape off at this box', numberList(6))
    .option(
      '--seed <x,y,z>',
      'mesh only the part round this point, which needs no bounds; may be repeated',
      repeatable(numberList(3)),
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
    .option('--both-sides', 'fill the outside too, as material 2, out to the bounds')
    .addOption(
      new Option(
        '--periodic <axes>',
        'make opposite sides of the bounds, or of the bounding box, match node for node',
      ).choices(PERIODIC_AXES),
    );
}

export function addImageFlags(command: Command): void {
  command
    .optionsGroup('Images and fields:')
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
    .option('--series <number>', 'which DICOM series to read, if the files hold several')
    .option('--background', 'mesh label 0 of an image too')
    .option('--sharp', "take an image's voxels as blocks, and keep all their edges and corners")
    .option(
      '--no-keep-volumes',
      "leave an image's interfaces where they are, even if thin labels lose volume",
    );
}

export function addSizeFlags(command: Command): void {
  command
    .optionsGroup('Method and size:')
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
      '--size-of <name=length>',
      'the edge length on a patch, or within a material or label; may be repeated',
      namedLengths,
    )
    .option('--sizing <formula>', 'the edge length at each point, in model units')
    .addOption(
      new Option(
        '--sizing-mesh <file>',
        'a tet mesh whose first point field is that edge length',
      ).conflicts('sizing'),
    )
    .option('--graded', 'let tets grow away from the surface')
    .option(
      '--grading <slope>',
      'how much longer edges may get for each unit of distance from a fine place (default: 0.5)',
      finiteNumber,
    )
    .option('--max-volume <volume>', 'the largest volume that any tet may have', finiteNumber)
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
    );
}

export function addAccuracyFlags(command: Command): void {
  command
    .optionsGroup('Accuracy and angles:')
    .option(
      '--epsilon <length>',
      `how far the boundary may be from the input (default: ${MESHER_DEFAULTS.epsilon})`,
      asFlag(parseLength),
    )
    .option(
      '--max-volume-error <share>',
      'go below epsilon on solids that would lose more of their volume; 100% turns that off (default: 2%)',
      share,
    )
    .option(
      '--crease-angle <degrees>',
      'edges that bend more are kept sharp (default: 40)',
      finiteNumber,
    )
    .option(
      '--min-dihedral <degrees>',
      'improve the mesh until no dihedral angle is smaller; exit with 3 if one is',
      finiteNumber,
    )
    .option(
      '--strict',
      'exit with 3 on a warning that the mesh is not what was asked for, as of dropped surface, a wrong volume, poor angles or a missed tolerance',
    );
}

export function addKeepFlags(command: Command): void {
  command
    .optionsGroup('What to keep of the input:')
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
    .option('--vertices <file>', 'points that must be vertices');
}

export function addTuningFlags(command: Command): void {
  command
    .optionsGroup('Tuning a method:')
    .option(
      '--no-subdivide',
      'make a large mesh at its size, not at twice that with its edges then halved',
    )
    .addOption(
      new Option(
        '--preset <name>',
        'the angles that are guaranteed (default: min-dihedral)',
      ).choices(Object.keys(PRESETS)),
    )
    .addOption(
      new Option(
        '--quadruple-zero <rule>',
        'what to do with tets that have four vertices on the surface (default: heuristic)',
      ).choices(['heuristic', 'discard', 'keep', 'refine']),
    )
    .option('--no-mend', 'leave the few tets of cleaving that have angles from 6° to 12°')
    .addOption(
      new Option(
        '--fit <name>',
        'how the mesh is compressed to the surface (default: optimise)',
      ).choices(COMPRESSIONS),
    )
    .option(
      '--levels <count>',
      'how often the size may be halved where the surface is curved (default: 2)',
      finiteNumber,
    )
    .option(
      '--cuboid <x0,y0,z0,x1,y1,z1>',
      'a piece of the meccano; may be repeated (default: one cube)',
      repeatable(numberList(6)),
    );
}
