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
import { isImageFile } from '@tetkit/io';
import type { MesherInput, MesherOptions } from '@tetkit/mesher';
import { toSurface } from '@tetkit/surface';
import type { Rank } from './cluster/rank.js';
import type { ReadFlags, WriteFlags } from './flags.js';
import { loadField } from './load-field.js';
import { readImageInput, readInput, readSideInput } from './read-input.js';
import type { Run } from './run.js';

export interface MeshFlags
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
  strict?: boolean;
  piece?: Rank;
  pieces?: number;
  outDir?: string;
  format?: string;
}

async function loadSurface(path: string, flags: MeshFlags, run: Run): Promise<Surface> {
  return toSurface(await readInput(path, flags, run), run.task);
}

/** Gives a name to a surface that is all one patch. Others keep their own names. */
function withName(surface: Surface, name: string): Surface {
  const { patches, triangles } = surface;
  if (patches?.some((patch) => patch !== patches[0])) return surface;
  return { ...surface, patches: new Int32Array(triangles.length / 3), patchNames: { 0: name } };
}

/** Several files that name nothing are named after themselves, so that their materials can be told apart. */
async function loadSurfaces(paths: string[], flags: MeshFlags, run: Run): Promise<Surface[]> {
  const surfaces: Surface[] = [];
  for (const path of paths) {
    surfaces.push(withName(await loadSurface(path, flags, run), parse(path).name));
  }
  return surfaces;
}

/** One image is a label map, or with a level a grey image; several are one for each material. */
async function loadImages(paths: string[], flags: MeshFlags, run: Run): Promise<MesherInput> {
  const images: VoxelImage[] = [];
  for (const path of paths) images.push(await readImageInput(path, flags, run));
  if (images.length === 1) {
    return flags.iso === undefined ? images[0] : fromImage(images[0], flags.iso);
  }
  if (flags.iso !== undefined) throw new TetkitError('bad-option', '--iso takes one image');
  const names = Object.fromEntries(
    paths.map((path, n) => [n + 1, parse(path.replace(/\.gz$/i, '')).name]),
  );
  return run.stage('mesh', () => fromProbabilities(images, names));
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
): Promise<{ input: MesherInput; bounds?: Box }> {
  const path = paths.at(0);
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
  if (paths.every(isImageFile)) return { input: await loadImages(paths, flags, run) };
  if (flags.iso !== undefined) {
    throw new TetkitError(
      'bad-option',
      '--iso needs a formula, a module or an image, not a surface',
    );
  }
  if (paths.length > 1) return { input: await loadSurfaces(paths, flags, run) };
  return { input: await loadSurface(path, flags, run) };
}

/** The input and the options that some files and flags stand for. */
export async function loadJob(
  paths: string[],
  flags: MeshFlags,
  run: Run,
): Promise<{ input: MesherInput; options: MesherOptions<1 | 2> }> {
  const { input, bounds } = await loadInput(paths, flags, run);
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
    seeds: flags.seed,
    cuboids: flags.cuboid,
    compression: flags.fit,
    maxBytes: flags.maxMemory,
    ...run.task,
  };
  return { input, options };
}
