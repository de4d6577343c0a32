import { cleave, cleaveAsync, type CleavedMesh } from '@tetkit/cleaving';
import { boundingBox, TetkitError } from '@tetkit/core';
import { toWorld } from '@tetkit/core/internal';
import { fromLabels, type Indicators } from '@tetkit/fields';
import { meshParticles } from '@tetkit/particles';
import { resolveLength } from '../length.js';
import type { MesherInput, MesherOptions } from '../options.js';
import { isImage } from '../prepare.js';
import type { Made, MeshingMethod } from './method.js';

export function prepareImage(
  input: MesherInput,
  { size, bounds }: MesherOptions<1 | 2>,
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
  const indicators = 'voxels' in input ? input : fromLabels(input);
  const corners = new Float64Array(24).map(
    (_, at) => input.shape[at % 3] * ((Math.floor(at / 3) >> (at % 3)) & 1),
  );
  for (let at = 0; at < 24; at += 3) toWorld(input, corners, at, corners);
  return {
    indicators,
    size: size === undefined ? size : resolveLength(size, boundingBox(corners)),
  };
}

/** Interfaces are known to no more than a part of a cube, so improving may move them that far. */
function asMade({ size, guarantee, ...mesh }: CleavedMesh): Made {
  return { mesh, size, guarantee, epsilon: size / 8 };
}

export const cleaving: MeshingMethod = {
  takes: ['graded', 'background'],
  run(input, options) {
    const { indicators, size } = prepareImage(input, options);
    return asMade(cleave(indicators, { ...options, size }));
  },
  async runAsync(input, options) {
    const { indicators, size } = prepareImage(input, options);
    return asMade(await cleaveAsync(indicators, { ...options, size }));
  },
};

export const particles: MeshingMethod = {
  takes: ['background'],
  run(input, options) {
    const prepared = prepareImage(input, options);
    const { size, ...mesh } = meshParticles(prepared.indicators, {
      ...options,
      size: prepared.size,
    });
    return { mesh, size, guarantee: {}, isImproved: true };
  },
};
