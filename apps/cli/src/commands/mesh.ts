import { parse } from 'node:path';
import {
  TetkitError,
  toTetMesh,
  type Box,
  type Surface,
  type Vec3,
  type VoxelImage,
} from '@tetkit/core';
import { formula, fromImage, fromProbabilities, offset, type Field } from '@tetkit/fields';
import { isImageFile, SURFACE_FORMATS, writeFormatOf } from '@tetkit/io';
import {
  COMBINATIONS,
  COMPRESSIONS,
  MESHER_DEFAULTS,
  METHODS,
  parseLength,
  tetrahedralizeAsync,
  triangulateAsync,
  type MesherInput,
  type MesherOptions,
  type Provenance,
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
import { readImageInput, readInput } from '../read-input.js';
import { Run, type Summary } from '../run.js';
import { describeCells, describeMiss, describeQuality, figure, missedAngle } from '../summaries.js';
import { checkOutput, writeOutput } from '../write-output.js';

interface MeshFlags
  extends ReadFlags, WriteFlags, Omit<MesherOptions<1 | 2>, 'sizing' | 'vertices' | 'compression'> {
  sizing?: string;
  sizingMesh?: string;
  vertices?: string;
  formula?: string;
  iso?: number;
  threads?: number;
  maxMemory?: number;
  seed?: Vec3[];
  cuboid?: Box[];
  fit?: MesherOptions['compression'];
  surfaceOnly?: boolean;
}

/** Several files that name nothing are named after themselves, so that their materials can be told apart. */
async function loadSurfaces(paths: string[], flags: MeshFlags, run: Run): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const path of paths) {
    const surface = toSurface(await readInput(path, flags, run), run.task),
      isPlain = !surface.patches?.some((patch, _, all) => patch !== all[0]);
    surfaces.push(
      isPlain
        ? {
            ...surface,
            patches: new Int32Array(surface.triangles.length / 3),
            patchNames: { 0: parse(path).name },
          }
        : surface,
    );
  }
  return surfaces;
}

/** One image is a label map, or with a level a grey image; several are one for each material. */
async function loadImages(paths: string[], flags: MeshFlags, run: Run): Promise<MesherInput> {
  const images: VoxelImage[] = [];
  for (const path of paths) images.push(await readImageInput(path, flags, run));
  if (images.length === 1)
    return flags.iso === undefined ? images[0] : fromImage(images[0], flags.iso);
  if (flags.iso !== undefined) throw new TetkitError('bad-option', '--iso takes one image');
  const names = Object.fromEntries(
    paths.map((path, n) => [n + 1, parse(path.replace(/\.gz$/i, '')).name]),
  );
  return run.stage('mesh', () => fromProbabilities(images, names));
}

async function loadSizing(flags: MeshFlags, run: Run): Promise<MesherOptions['sizing']> {
  if (flags.sizingMesh !== undefined)
    return toTetMesh(await readInput(flags.sizingMesh, flags, run));
  return flags.sizing === undefined ? undefined : formula(flags.sizing);
}

async function loadInput(
  paths: string[],
  flags: MeshFlags,
  run: Run,
): Promise<{ input: MesherInput; bounds?: Box }> {
  const path = paths.at(0);
  const atLevel = (field: Field): Field => (flags.iso ? offset(field, flags.iso) : field);
  if (path === undefined && flags.formula !== undefined)
    return { input: atLevel(formula(flags.formula)) };
  if (path === undefined || flags.formula !== undefined)
    throw new TetkitError('bad-option', 'give either an input file or --formula');
  if (paths.length === 1 && /\.m?js$/i.test(path)) {
    const { field, bounds } = await run.stage('read', () => loadField(path));
    return { input: atLevel(field), bounds };
  }
  if (paths.every(isImageFile)) return { input: await loadImages(paths, flags, run) };
  if (flags.iso !== undefined)
    throw new TetkitError(
      'bad-option',
      '--iso needs a formula, a module or an image, not a surface',
    );
  return {
    input:
      paths.length > 1
        ? await loadSurfaces(paths, flags, run)
        : toSurface(await readInput(path, flags, run), run.task),
  };
}

function describeMethod(
  { method, size, guarantee }: Provenance,
  angle: 'dihedral' | 'exposedPlane',
): Summary {
  const range = guarantee[angle];
  const promise = range
    ? `, ${angle === 'dihedral' ? angle : 'plane'} angles guaranteed within ${range.join('°–')}°`
    : '';
  return {
    figures: { method, size, guarantee },
    lines: [`method ${method}${size < Infinity ? `, size ${figure(size)}` : ''}${promise}`],
  };
}

async function mesh(paths: string[], flags: MeshFlags): Promise<void> {
  const run = new Run();
  checkOutput(flags.output);
  const { input, bounds } = await loadInput(paths, flags, run);
  const sizing = await loadSizing(flags, run);
  const vertices =
    flags.vertices === undefined ? undefined : (await readInput(flags.vertices, flags, run)).points;
  const options = {
    bounds,
    ...flags,
    sizing,
    vertices,
    seeds: flags.seed,
    cuboids: flags.cuboid,
    compression: flags.fit,
    maxBytes: flags.maxMemory,
    ...run.task,
  };
  if (
    flags.surfaceOnly ||
    SURFACE_FORMATS.some((format) => format === writeFormatOf(flags.output))
  ) {
    const surface = await run.stage('mesh', () => triangulateAsync(input, options));
    await writeOutput(surface, flags, run);
    return run.finish(
      flags.json,
      describeCells(surface, flags.output),
      describeMethod(surface, 'exposedPlane'),
    );
  }
  const result = await run.stage('mesh', () => tetrahedralizeAsync(input, options));
  const report = await run.stage('quality', () =>
    qualityReport(toTetMesh(result), { measures: ['dihedral'], ...run.task }),
  );
  await writeOutput(result, flags, run);
  run.finish(
    flags.json,
    describeCells(result, flags.output),
    describeMethod(result, 'dihedral'),
    describeQuality(report),
    describeMiss(missedAngle(report.measures.dihedral.min, flags.minDihedral)),
  );
}

export function addMesh(program: Command): void {
  const command = program
    .command('mesh')
    .description('fill a surface, an image or an implicit shape with tets')
    .argument(
      '[inputs...]',
      'surface files, a label map, an image for each material, or an .mjs module that exports a field',
    );
  withWriteFlags(command)
    .option(
      '--formula <text>',
      'in place of an input: a formula in x, y and z that is negative inside',
    )
    .option('--bounds <x0,y0,z0,x1,y1,z1>', 'cut the shape off at this box', numberList(6))
    .option(
      '--seed <x,y,z>',
      'mesh only the part round this point, which needs no bounds; may be repeated',
      (text: string, earlier: number[][] = []) => [...earlier, numberList(3)(text)],
    )
    .option(
      '--iso <value>',
      'mesh where a field is below this value (default: 0), or a grey image is above it',
      finiteNumber,
    )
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
    .option('--sizing <formula>', 'the edge length at each point, in model units')
    .addOption(
      new Option(
        '--sizing-mesh <file>',
        'a tet mesh whose first point field is that edge length',
      ).conflicts('sizing'),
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
    .option('--time-limit <seconds>', 'then write the best valid mesh so far', finiteNumber)
    .option('--vertices <file>', 'points that must be vertices, for lattice-refine')
    .option('--background', 'mesh label 0 of an image too')
    .option(
      '--no-keep-volumes',
      "leave an image's interfaces where they are, even if thin labels lose volume",
    )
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
      (text: string, earlier: number[][] = []) => [...earlier, numberList(6)(text)],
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
    )
    .option(
      '--threads <count>',
      'the most threads to use (default: one for each core)',
      positiveInteger,
    )
    .option(
      '--max-tets <count>',
      'refuse a larger mesh (default: 100000000; for envelope, 20000000)',
      positiveInteger,
    )
    .option('--max-memory <GiB>', 'refuse a lattice that needs more (default: 4)', gibibytes);
  withReadFlags(command).action(mesh);
}
