import { cleave, cleaveAsync, type CleavedMesh } from '@tetkit/cleaving';
import { TetkitError, type VoxelImage } from '@tetkit/core';
import { boxOfImage } from '@tetkit/core/internal';
import { fromLabels, isGreyImage, type Indicators } from '@tetkit/fields';
import { meshParticles } from '@tetkit/particles';
import { shortcutOfImage } from '../audit/examine.js';
import type { MesherInput, MesherOptions } from '../options.js';
import { isImage } from '../prepare.js';
import { imageSizes, type ImageSizes } from '../sizes/image-sizes.js';
import { warnOfIdleSizes } from '../sizes/local-sizes.js';
import type { Made, MeshingMethod } from './method.js';

/** Interfaces are known to no more than a part of a cube, so improving may move them by this share of the size. */
const EPSILON_PER_SIZE = 1 / 8;

/** Throws `bad-field` for a grey image, unless the user `insists` that it holds labels. */
function indicatorsOf(image: VoxelImage, insists: boolean | undefined): Indicators {
  if (insists || !isGreyImage(image)) return fromLabels(image);
  throw new TetkitError(
    'bad-field',
    'this is a grey image, not a label map: its values are not whole numbers that fill regions. Give --iso VALUE to mesh what is brighter than that (fromImage in the library), one image for each material if they are probabilities, or --labels if they really are labels',
  );
}

interface PreparedImage {
  indicators: Indicators;
  sizes: ImageSizes;
}

/** An image as indicator functions, with the sizes in model units. Throws `bad-option` for any other input. */
export function prepareImage(input: MesherInput, options: MesherOptions<1 | 2>): PreparedImage {
  if (!isImage(input)) {
    throw new TetkitError('bad-option', 'this method takes a label map or probability maps');
  }
  if (options.bounds) {
    throw new TetkitError(
      'bad-option',
      'an image is meshed whole; crop it instead of giving bounds',
    );
  }
  const indicators = 'voxels' in input ? input : indicatorsOf(input, options.labels);
  return { indicators, sizes: imageSizes(indicators, options) };
}

function asMade(
  { size, guarantee, ...mesh }: CleavedMesh,
  { indicators, sizes }: PreparedImage,
  options: MesherOptions<1 | 2>,
): Made {
  warnOfIdleSizes(size, boxOfImage(indicators), options);
  const reference = { kind: 'image', indicators } as const;
  // The faces of blocks are known exactly, so they get the tolerance of a surface.
  const epsilon = options.sharp
    ? undefined
    : EPSILON_PER_SIZE * Math.min(size, sizes.leastSize ?? size);
  return { mesh, size, guarantee, reference, epsilon, shortcut: shortcutOfImage(mesh) };
}

export const cleaving: MeshingMethod = {
  takes: ['graded', 'background', 'labels', 'sharp', 'sizing', 'sizeOf', 'grading', 'maxVolume'],
  canSkip: ['keepVolumes', 'mend'],
  run(input, options) {
    const image = prepareImage(input, options);
    return asMade(cleave(image.indicators, { ...options, ...image.sizes }), image, options);
  },
  async runAsync(input, options) {
    const image = prepareImage(input, options);
    const cleaved = await cleaveAsync(image.indicators, {
      ...options,
      ...image.sizes,
      inWorker: false,
    });
    return asMade(cleaved, image, options);
  },
};

export const particles: MeshingMethod = {
  takes: ['background', 'labels', 'sizing', 'sizeOf', 'grading'],
  canSkip: ['keepVolumes'],
  run(input, options) {
    const image = prepareImage(input, options);
    const mesh = meshParticles(image.indicators, { ...options, ...image.sizes });
    return { ...asMade({ ...mesh, guarantee: {} }, image, options), isImproved: true };
  },
};
