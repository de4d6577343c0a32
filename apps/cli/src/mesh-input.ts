import { TetkitError, toTetMesh, type Box, type Vec3 } from '@tetkit/core';
import { formula, offset, type Field } from '@tetkit/fields';
import type { MesherInput, MesherOptions } from '@tetkit/mesher';
import type { Rank } from './cluster/rank.js';
import { FileCurves } from './file-curves.js';
import type { WriteFlags } from './write-flags.js';
import type { LayerFlags } from './layer-flags.js';
import { loadField } from './load-field.js';
import { areImages, loadImages, refuseImageFlags, type ImageFlags } from './load-images.js';
import { loadSurface, loadSurfaces } from './load-surfaces.js';
import { readSideInput } from './read-input.js';
import type { Run } from './run.js';

export interface MeshFlags
  extends
    ImageFlags,
    LayerFlags,
    WriteFlags,
    Omit<MesherOptions<1 | 2>, 'sizing' | 'vertices' | 'compression'> {
  sizing?: string;
  sizingMesh?: string;
  vertices?: string;
  keep?: string[];
  keepPatch?: string[];
  formula?: string;
  iso?: number;
  threads?: number;
  maxMemory?: number;
  patch?: MesherOptions['patches'];
  seed?: Vec3[];
  cuboid?: Box[];
  fit?: MesherOptions['compression'];
  surfaceOnly?: boolean;
  strict?: boolean;
  piece?: Rank;
  pieces?: number;
  outDir?: string;
  format?: string;
}

async function loadSizing(flags: MeshFlags, run: Run): Promise<MesherOptions['sizing']> {
  if (flags.sizingMesh !== undefined) {
    return toTetMesh(await readSideInput(flags.sizingMesh, flags, run));
  }
  return flags.sizing === undefined ? undefined : formula(flags.sizing);
}

async function loadInput(
  paths: string[],
  flags: MeshFlags,
  run: Run,
  curves: FileCurves,
): Promise<{ input: MesherInput; bounds?: Box }> {
  const path = paths.at(0);
  if (!areImages(paths, run)) refuseImageFlags(flags);
  const atLevel = (field: Field): Field => (flags.iso ? offset(field, flags.iso) : field);
  if (path === undefined && flags.formula !== undefined) {
    return { input: atLevel(formula(flags.formula)) };
  }
  if (path === undefined || flags.formula !== undefined) {
    throw new TetkitError('bad-option', 'give either an input file or --formula');
  }
  if (paths.length === 1 && /\.m?js$/i.test(path)) {
    run.filesRead.push(path);
    const { field, bounds } = await run.stage('read', () => loadField(path, run));
    return { input: atLevel(field), bounds };
  }
  if (areImages(paths, run)) return { input: await loadImages(paths, flags, run) };
  if (flags.iso !== undefined) {
    throw new TetkitError(
      'bad-option',
      '--iso needs a formula, a module or an image, not a surface',
    );
  }
  if (paths.length > 1) return { input: await loadSurfaces(paths, flags, run, curves) };
  return { input: await loadSurface(path, flags, run, curves) };
}

/** The input and the options that some files and flags stand for. */
export async function loadJob(
  paths: string[],
  flags: MeshFlags,
  run: Run,
): Promise<{ input: MesherInput; options: MesherOptions<1 | 2> }> {
  const curves = new FileCurves(flags.keep?.includes('curves') ?? false, run);
  const { input, bounds } = await loadInput(paths, flags, run, curves);
  const sizing = await loadSizing(flags, run);
  const vertices =
    flags.vertices === undefined
      ? undefined
      : (await readSideInput(flags.vertices, flags, run)).points;
  const options = {
    bounds,
    ...flags,
    sizing,
    vertices,
    patches: flags.patch,
    keepSheets: flags.keep?.includes('sheets'),
    keepPatches: flags.keepPatch,
    curves: curves.joined(),
    seeds: flags.seed,
    cuboids: flags.cuboid,
    compression: flags.fit,
    maxBytes: flags.maxMemory,
    inWorker: false,
    ...run.task,
  };
  return { input, options };
}
