import type { Box, Length, Surface } from '@tetkit/core';
import { boxOfSurfaces, present, resolveLength } from '@tetkit/core/internal';
import { meshSoupAndSolid, type Solid } from '@tetkit/envelope/internal';
import { difference, fromSurface, intersection, union, type FieldLike } from '@tetkit/fields';
import { stuffSurface } from '@tetkit/stuffing';
import { orientSurface } from '@tetkit/surface';
import { referenceOf } from '../audit/reference.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { surfacesOf, toShape } from '../prepare.js';
import { warnOfIdleSizes } from '../sizes/local-sizes.js';
import { fillKeptSurfaces, keepsTriangles, requireKeepable } from './kept-surface.js';
import type { MeshingMethod } from './method.js';

/** A field is first triangulated at this share of the size. Finer triangles follow it more closely, but take longer to insert. */
const SAMPLING = 1 / 4;

/** A mid-edge node moves at most this many tolerances. Its wall is within one, so a surface that is farther off is another wall's. */
const REACH = 2;

function triangulated(input: MesherInput, options: MesherOptions<1 | 2>): Surface {
  const { field, bounds } = toShape(input, options);
  const { points, triangles } = stuffSurface(field, {
    bounds: options.bounds,
    signal: options.signal,
    size: SAMPLING * resolveLength(options.size ?? MESHER_DEFAULTS.size, bounds),
  });
  return { points, triangles };
}

/** A length in model units, if one is given. An input without extent gives none, and is left for the method to refuse. */
function optionalLength(length: Length | undefined, box: Box): number | undefined {
  if (length === undefined) return undefined;
  return resolveLength(length, box) || undefined;
}

function resolveSizes(lengths: Record<string, Length> = {}, box: Box): Record<string, number> {
  const entries = Object.entries(lengths);
  return Object.fromEntries(entries.map(([name, length]) => [name, resolveLength(length, box)]));
}

/** What some inputs enclose, as a field onto which second-order nodes are moved. It has their caps, and none of their sheets. */
function fieldOfSolid(
  { surface, partOf }: Solid,
  inputCount: number,
  { combine }: MesherOptions<1 | 2>,
): FieldLike | undefined {
  const [first, ...others] = Array.from({ length: inputCount }, (_, part) =>
    surface.triangles.filter((_, at) => partOf[Math.floor(at / 3)] === part),
  )
    .filter((triangles) => triangles.length > 0)
    .map((triangles) => fromSurface(orientSurface({ points: surface.points, triangles })));
  if (others.length === 0) return first;
  if (combine === 'difference') return difference(first, ...others);
  if (combine === 'intersection') return intersection(first, ...others);
  return union(first, ...others);
}

export const envelope: MeshingMethod = {
  takes: [
    'sizing',
    'sizeOf',
    'grading',
    'maxVolume',
    'regions',
    'keepSheets',
    'keepSurface',
    'keepPatches',
    'curves',
    'vertices',
    'maxVolumeError',
    'creaseAngle',
    'combine',
    'outside',
    'bothSides',
    'timeLimit',
  ],
  canSkip: ['subdivide'],
  run(input, options) {
    const given = surfacesOf(input);
    if (keepsTriangles(options)) requireKeepable(given, options);
    const surfaces = given ?? [triangulated(input, options)];
    const outside = options.outside ?? (options.bothSides ? 'add' : undefined);
    const box = boxOfSurfaces(surfaces);
    // The bounds of a field have done their work in triangulating it, unless the outside is meshed too.
    const bounds = given || outside ? options.bounds : undefined;
    const resolved = {
      ...options,
      bounds,
      outside,
      size: optionalLength(options.size, options.bounds ?? box),
      epsilon: optionalLength(options.epsilon, box),
      sizeOf: resolveSizes(options.sizeOf, options.bounds ?? box),
    };
    if (keepsTriangles(options)) return fillKeptSurfaces(surfaces, resolved, options);
    const { mesh, solid, regions } = meshSoupAndSolid(surfaces, resolved);
    const { points, tets, size, epsilon } = mesh;
    warnOfIdleSizes(size, options.bounds ?? box, options);
    const hasInnerWalls = Boolean(options.regions || options.keepSheets);
    return {
      mesh: {
        points,
        tets,
        ...present(mesh, 'materials', 'materialNames', 'boundary', 'curves', 'pointSets'),
      },
      size,
      guarantee: {},
      isImproved: true,
      reference:
        given || outside
          ? { kind: 'surface', inputs: surfaces, solid, bounds, epsilon, regions, hasInnerWalls }
          : referenceOf(toShape(input, options), options.bounds),
      ...(options.order === 2 &&
        (given
          ? { field: fieldOfSolid(solid, given.length, options), reach: REACH * epsilon }
          : { field: toShape(input, options).field })),
    };
  },
};
