import { cleave, cleaveAsync, type CleavedMesh } from '@tetkit/cleaving';
import { boundingBox, TetkitError, type Box, type VoxelImage } from '@tetkit/core';
import { toWorld } from '@tetkit/core/internal';
import { fromLabels, isGreyImage, type Indicators } from '@tetkit/fields';
import { meshParticles } from '@tetkit/particles';
import { resolveLength } from '../length.js';
import type { MesherInput, MesherOptions } from '../options.js';
import { isImage } from '../prepare.js';
import type { Made, MeshingMethod } from './method.js';

/** Interfaces are known to no more than a part of a cube, so improving may move them by this share of the size. */
const EPSILON_PER_SIZE = 1 / 8;

/** The box of an image, in model units. */
function boxOfImage(image: VoxelImage | Indicators): Box {
  const corners = new Float64Array(3 * 8);
  for (let corner = 0; corner < 8; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      const isFar = (corner >> axis) & 1;
      corners[3 * corner + axis] = isFar ? image.shape[axis] : 0;
    }
  }
  for (let at = 0; at < corners.length; at += 3) toWorld(image, corners, at, corners);
  return boundingBox(corners);
}

/** Throws `bad-field` for a grey image, unless the user `insists` that it holds labels. */
function indicatorsOf(image: VoxelImage, insists: boolean | undefined): Indicators {
  if (insists || !isGreyImage(image)) return fromLabels(image);
  throw new TetkitError(
    'bad-field',
    'this is a grey image, not a label map: its values are not whole numbers that fill regions. Give --iso VALUE to mesh what is brighter than that (fromImage in the library), one image for each material if they are probabilities, or --labels if they really are labels',
  );
}

/** An image as indicator functions, with the size in model units. Throws `bad-option` for any other input. */
export function prepareImage(
  input: MesherInput,
  { size, bounds, labels }: MesherOptions<1 | 2>,
): { indicators: Indicators; size?: number } {
  if (!isImage(input)) {
    throw new TetkitError('bad-option', 'this method takes a label map or probability maps');
  }
  if (bounds) {
    throw new TetkitError(
      'bad-option',
      'an image is meshed whole; crop it instead of giving bounds',
    );
  }
  const indicators = 'voxels' in input ? input : indicatorsOf(input, labels);
  if (size === undefined) return { indicators };
  return { indicators, size: resolveLength(size, boxOfImage(input)) };
}

function asMade({ size, guarantee, ...mesh }: CleavedMesh, indicators: Indicators): Made {
  const reference = { kind: 'image', indicators } as const;
  return { mesh, size, guarantee, reference, epsilon: EPSILON_PER_SIZE * size };
}

export const cleaving: MeshingMethod = {
  takes: ['graded', 'background', 'labels'],
  run(input, options) {
    const { indicators, size } = prepareImage(input, options);
    return asMade(cleave(indicators, { ...options, size }), indicators);
  },
  async runAsync(input, options) {
    const { indicators, size } = prepareImage(input, options);
    return asMade(await cleaveAsync(indicators, { ...options, size }), indicators);
  },
};

export const particles: MeshingMethod = {
  takes: ['background', 'labels'],
  run(input, options) {
    const prepared = prepareImage(input, options);
    const { size, ...mesh } = meshParticles(prepared.indicators, {
      ...options,
      size: prepared.size,
    });
    const reference = { kind: 'image', indicators: prepared.indicators } as const;
    return { mesh, size, guarantee: {}, reference, isImproved: true };
  },
};
