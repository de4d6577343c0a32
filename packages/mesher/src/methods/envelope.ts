import { boundingBox, type Surface } from '@tetkit/core';
import { meshSoup } from '@tetkit/envelope';
import { difference, fromSurface, intersection, union, type FieldLike } from '@tetkit/fields';
import { stuffSurface } from '@tetkit/stuffing';
import { orientSurface } from '@tetkit/surface';
import { resolveLength, type Length } from '../length.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { surfacesOf, toShape } from '../prepare.js';
import type { MeshingMethod } from './method.js';

/** A field is first triangulated at this share of the size. */
const SAMPLING = 1 / 4;

function triangulated(input: MesherInput, options: MesherOptions<1 | 2>): Surface {
  const { field, bounds } = toShape(input, options);
  const { points, triangles } = stuffSurface(field, {
    bounds: options.bounds,
    signal: options.signal,
    size: SAMPLING * resolveLength(options.size ?? MESHER_DEFAULTS.size, bounds),
  });
  return { points, triangles };
}

function shapeOf(surfaces: Surface[], { combine }: MesherOptions<1 | 2>): FieldLike {
  const [first, ...others] = surfaces.map((surface) => fromSurface(orientSurface(surface)));
  return others.length === 0
    ? first
    : (combine === 'difference' ? difference : combine === 'intersection' ? intersection : union)(
        first,
        ...others,
      );
}

export const envelope: MeshingMethod = {
  takes: ['sizing', 'creaseAngle', 'combine', 'outside', 'bothSides', 'timeLimit'],
  run(input, options) {
    const given = surfacesOf(input);
    const surfaces = given ?? [triangulated(input, options)];
    const outside = options.outside ?? (options.bothSides ? 'add' : undefined);
    const box = boundingBox(
      Float64Array.from(
        surfaces.flatMap(({ points, triangles }) =>
          triangles.length > 0 ? boundingBox(points, triangles) : [],
        ),
      ),
    );
    // An input without extent is left for the method to refuse.
    const resolved = (length: Length | undefined, within = box): number | undefined =>
      length === undefined ? undefined : resolveLength(length, within) || undefined;
    const bounds = given || outside ? options.bounds : undefined;
    const { points, tets, materials, materialNames, boundary, size } = meshSoup(surfaces, {
      ...options,
      bounds,
      outside,
      size: resolved(options.size, options.bounds),
      epsilon: resolved(options.epsilon),
    });
    return {
      mesh: {
        points,
        tets,
        ...(materials && { materials }),
        ...(materialNames && { materialNames }),
        ...(boundary && { boundary }),
      },
      size,
      guarantee: {},
      isImproved: true,
      field:
        options.order !== 2
          ? undefined
          : given
            ? shapeOf(given, options)
            : toShape(input, options).field,
    };
  },
};
