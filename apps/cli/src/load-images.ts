import { parse } from 'node:path';
import { TetkitError, type VoxelImage } from '@tetkit/core';
import { fromImage, fromProbabilities } from '@tetkit/fields';
import type { MesherInput } from '@tetkit/mesher';
import type { ReadFlags } from './flags.js';
import { readImageInput } from './read-input.js';
import type { Run } from './run.js';

/** One image is a label map, or with a level a grey image; several are one for each material. */
export async function loadImages(
  paths: string[],
  flags: ReadFlags & { iso?: number },
  run: Run,
): Promise<MesherInput> {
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
