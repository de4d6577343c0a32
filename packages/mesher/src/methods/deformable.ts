import { boundingBox, boxDiagonal, TetkitError } from '@tetkit/core';
import { meshMeccano } from '@tetkit/meccano';
import { meshLevelSet } from '@tetkit/red-green';
import { referenceOf } from '../audit/reference.js';
import { carryOver } from '../carry-over.js';
import { resolveLength } from '../length.js';
import { MESHER_DEFAULTS } from '../options.js';
import { toShape } from '../prepare.js';
import type { MeshingMethod } from './method.js';

/** The default size of `meccano` is the diagonal over this. It can be coarse, since the method refines to `epsilon`. */
const MECCANO_DIVISIONS = 10;

export const redGreen: MeshingMethod = {
  takes: ['compression', 'levels'],
  run(input, options) {
    const shape = toShape(input, options);
    const { field, bounds, oriented } = shape;
    const { size, guarantee, ...mesh } = meshLevelSet(field, {
      ...options,
      size: resolveLength(options.size ?? MESHER_DEFAULTS.size, bounds),
    });
    return {
      mesh: { ...mesh, ...(oriented && carryOver(oriented, mesh, options)) },
      size,
      guarantee,
      field,
      reference: referenceOf(shape, options.bounds),
    };
  },
};

export const meccano: MeshingMethod = {
  takes: ['cuboids'],
  run(input, options) {
    const { field, oriented } = toShape(input, options);
    if (!oriented) {
      throw new TetkitError(
        'bad-option',
        'the method meccano takes a surface; write the shape to a surface format first',
      );
    }
    const box = boundingBox(oriented.surface.points);
    const size =
      options.size === undefined
        ? boxDiagonal(box) / MECCANO_DIVISIONS
        : resolveLength(options.size, box);
    const epsilon = resolveLength(options.epsilon ?? MESHER_DEFAULTS.epsilon, box);
    const { points, tets, parameters } = meshMeccano(oriented.surface, {
      ...options,
      size,
      epsilon,
    });
    const reference = referenceOf({ field, oriented });
    return {
      mesh: {
        points,
        tets,
        pointData: [{ name: 'meccano', components: 3, values: parameters }],
        ...carryOver(oriented, { points, tets }, options),
      },
      size,
      guarantee: {},
      field,
      reference: reference.kind === 'surface' ? { ...reference, epsilon } : reference,
    };
  },
};
