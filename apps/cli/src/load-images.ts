import { readdirSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { TetkitError, type Vec3, type VoxelImage } from '@tetkit/core';
import { fromImage, fromProbabilities } from '@tetkit/fields';
import { isImageFile, isSliceFile, readImageAsync, readSlices } from '@tetkit/io';
import type { MesherInput } from '@tetkit/mesher';
import { InvalidArgumentError } from 'commander';
import { finiteNumber, type ReadFlags } from './flags.js';
import { aboutFile, fileSystemError, readBytes, readWith } from './read-input.js';
import type { Run } from './run.js';

export interface ImageFlags extends ReadFlags {
  iso?: number;
  spacing?: Vec3;
  series?: string;
}

/** Reads `--spacing`: three sizes between commas, or one for all axes. */
export function voxelSize(text: string): Vec3 {
  const sizes = text.split(',').map(finiteNumber);
  if ((sizes.length !== 1 && sizes.length !== 3) || sizes.some((size) => size <= 0)) {
    throw new InvalidArgumentError('It must be one number above 0, or three between commas.');
  }
  const [x, y = x, z = x] = sizes;
  return [x, y, z];
}

/** For an input that is no image, on which these flags would have no effect. */
export function refuseImageFlags(flags: ImageFlags): void {
  const given = (['spacing', 'series'] as const).find((name) => flags[name] !== undefined);
  if (given) throw new TetkitError('bad-option', `--${given} needs an image`);
}

/** A path that cannot be looked at counts as a file, and reading it gives the reason. */
function isFolder(path: string, run: Run): boolean {
  try {
    return statSync(run.locate(path)).isDirectory();
  } catch {
    return false;
  }
}

/** Whether the paths are images, folders of slices, or slices as a shell's pattern lists them. */
export function areImages(paths: string[], run: Run): boolean {
  if (paths.length > 1 && paths.every(isSliceFile)) return true;
  return paths.length > 0 && paths.every((path) => isImageFile(path) || isFolder(path, run));
}

function slicesIn(folder: string, run: Run): string[] {
  try {
    return readdirSync(run.locate(folder))
      .filter(isSliceFile)
      .sort()
      .map((name) => join(folder, name))
      .filter((path) => statSync(run.locate(path)).isFile());
  } catch (thrown) {
    throw fileSystemError('read', folder, thrown);
  }
}

/** Reads some slices as one image. If they are those of a folder, an error names it. */
function readStack(
  paths: string[],
  flags: ImageFlags,
  run: Run,
  folder?: string,
): Promise<VoxelImage> {
  return run.stage('read', async () => {
    const files = paths.map((path) => ({
      name: folder === undefined ? path : basename(path),
      bytes: readBytes(path, run),
    }));
    for (const path of paths) run.filesRead.push(path);
    const { spacing, series, maxExpanded: maxExpandedBytes } = flags;
    try {
      return await readSlices(files, { ...run.task, spacing, series, maxExpandedBytes });
    } catch (thrown) {
      throw aboutFile(folder ?? 'the slices', thrown);
    }
  });
}

function readOne(path: string, flags: ImageFlags, run: Run): Promise<VoxelImage> {
  if (isFolder(path, run)) return readStack(slicesIn(path, run), flags, run, path);
  const { spacing, series } = flags;
  return readWith(
    (bytes, name, options) => readImageAsync(bytes, name, { ...options, spacing, series }),
    path,
    flags,
    run,
  );
}

/** DICOM files are slices of one image, and so are TIFF files if the first has only one page. */
async function areSlices(paths: string[], flags: ImageFlags, run: Run): Promise<boolean> {
  if (paths.length < 2 || !paths.every((path) => isSliceFile(path) && !isFolder(path, run))) {
    return false;
  }
  return !/\.tiff?$/i.test(paths[0]) || (await readOne(paths[0], flags, run)).shape[2] === 1;
}

/** One image is a label map, or with a level a grey image; several are one for each material. */
export async function loadImages(
  paths: string[],
  flags: ImageFlags,
  run: Run,
): Promise<MesherInput> {
  const images: VoxelImage[] = [];
  if (await areSlices(paths, flags, run)) images.push(await readStack(paths, flags, run));
  else for (const path of paths) images.push(await readOne(path, flags, run));
  if (images.length === 1) {
    return flags.iso === undefined ? images[0] : fromImage(images[0], flags.iso);
  }
  if (flags.iso !== undefined) throw new TetkitError('bad-option', '--iso takes one image');
  const names = Object.fromEntries(
    paths.map((path, n) => [n + 1, parse(path.replace(/\.gz$/i, '')).name]),
  );
  return run.stage('mesh', () => fromProbabilities(images, names));
}
