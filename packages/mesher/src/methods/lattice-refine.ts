import { boundingBox, boxDiagonal, type Box, type Surface } from '@tetkit/core';
import { cbrt, pickPointAttributes, requirePositive, resolveLength } from '@tetkit/core/internal';
import { refineLattice, REFINEMENT_BOUNDS, type RefinementOptions } from '@tetkit/delaunay';
import { nameSurface } from '@tetkit/envelope';
import { toFunction, type FieldFunction } from '@tetkit/fields';
import { referenceOf } from '../audit/reference.js';
import { asksForPatches, inModelUnits } from '../naming/tag-mesh.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { isSurface, toShape } from '../prepare.js';
import { localSizes, warnOfIdleSizes } from '../sizes/local-sizes.js';
import { placeOnSurface } from '../sizes/surface-places.js';
import type { Made, MeshingMethod } from './method.js';

/** The radius of the largest empty ball in a BCC lattice, in cube widths. */
const RADIUS_PER_SIZE = Math.sqrt(5) / 4;

/** No tet has more volume than this times the cube of its circumradius. The regular one has 0.5132. */
const VOLUME_PER_CUBED_RADIUS = 0.514;

/** The size, lowered as far as `maxVolume` needs. */
function withinVolume(size: number, { maxVolume }: MesherOptions<1 | 2>): number {
  if (maxVolume === undefined) return size;
  const radius = cbrt(requirePositive('maxVolume', maxVolume) / VOLUME_PER_CUBED_RADIUS);
  return Math.min(size, radius / RADIUS_PER_SIZE);
}

/** A radius at each point, from a size at each. */
function radiusOf(size: number, sizeAt: FieldFunction): FieldFunction {
  return (x, y, z) => RADIUS_PER_SIZE * Math.min(size, sizeAt(x, y, z));
}

/** A surface with the patches that the options make. */
function named(surface: Surface, options: MesherOptions<1 | 2>): Surface {
  if (!asksForPatches(options)) return surface;
  return nameSurface(surface, { ...inModelUnits(options, surface.points), onWarning: undefined });
}

/** The sizing of `refineLattice`, which is a radius. A lone formula or function is taken as it is, since the lattices grade themselves. */
function sizingOf(
  size: number,
  box: Box | undefined,
  surface: Surface | undefined,
  options: MesherOptions<1 | 2>,
): Pick<RefinementOptions, 'slope' | 'exactSizing'> & { sizing: number | FieldFunction } {
  const { sizing, sizeOf, grading } = options;
  const isMesh = typeof sizing === 'object' && 'tets' in sizing;
  if (sizing && !isMesh && !sizeOf && grading === undefined) {
    return { sizing: radiusOf(size, toFunction(sizing)) };
  }
  const uniform = { sizing: RADIUS_PER_SIZE * size };
  // Without a box the method refuses the input.
  if (!box) return uniform;
  const shape = {
    box,
    isNear: () => true,
    placesOf: (names: string[]) => [placeOnSurface(surface && named(surface, options), names)],
    most: Math.min(size, boxDiagonal(box)),
    steepest: 1,
  };
  // The method counts its own tets, in the shape alone.
  const local = localSizes(shape, { ...options, maxTets: Infinity });
  if (!local) return uniform;
  warnOfIdleSizes(size, box, options);
  return {
    sizing: radiusOf(size, local.at),
    slope: RADIUS_PER_SIZE * local.grading,
    exactSizing: RADIUS_PER_SIZE * local.least,
  };
}

function coverShape(input: MesherInput, options: MesherOptions<1 | 2>): Made {
  const shape = toShape(input, options);
  const { field, bounds, oriented } = shape;
  const length = options.size ?? (options.sizing ? undefined : MESHER_DEFAULTS.size);
  const size = withinVolume(
    length === undefined ? Infinity : resolveLength(length, bounds),
    options,
  );
  const sizing = sizingOf(size, bounds, oriented?.surface, options);
  const { pointMap, ...mesh } = refineLattice({ ...options, domain: field, bounds, ...sizing });
  const patches = oriented?.surface.patches;
  if (patches?.some((patch) => patch !== patches[0])) {
    options.onWarning?.({
      code: 'data-dropped',
      message: 'the patches of the surface were left out: this method does not follow it',
    });
  }
  return {
    mesh,
    size,
    pinned: pointMap,
    guarantee: { dihedral: REFINEMENT_BOUNDS.dihedral },
    reference: referenceOf(shape, options.bounds),
  };
}

/** For each vertex, the first of a cloud's points that became it, or -1. */
function cloudPointsOf(vertexCount: number, cloud: Surface, pointMap: Int32Array): Int32Array {
  const parents = new Int32Array(vertexCount).fill(-1);
  for (let point = 0; point < cloud.points.length / 3; point++) {
    const vertex = pointMap[point];
    if (parents[vertex] < 0) parents[vertex] = point;
  }
  return parents;
}

function coverCloud(cloud: Surface, options: MesherOptions<1 | 2>): Made {
  const box = options.bounds ?? boundingBox(cloud.points);
  const size = withinVolume(
    options.size === undefined ? Infinity : resolveLength(options.size, box),
    options,
  );
  const sizing = sizingOf(size, box, undefined, options);
  const vertices = Float64Array.from([...cloud.points, ...Array.from(options.vertices ?? [])]);
  const { pointMap, ...mesh } = refineLattice({
    ...options,
    domain: undefined,
    ...sizing,
    vertices,
  });
  if (cloud.pointData?.length) {
    options.onWarning?.({
      code: 'data-dropped',
      message: 'the fields of the points are 0 at the vertices that were added',
    });
  }
  const parents = cloudPointsOf(mesh.points.length / 3, cloud, pointMap);
  return {
    mesh: { ...mesh, ...pickPointAttributes(cloud, parents) },
    size,
    pinned: pointMap,
    guarantee: { dihedral: REFINEMENT_BOUNDS.dihedral },
  };
}

/** Covers a shape, or the box of a surface that is only points, which become vertices. */
export const latticeRefinement: MeshingMethod = {
  takes: ['sizing', 'sizeOf', 'grading', 'maxVolume', 'vertices'],
  run(input, options) {
    const isCloud = isSurface(input) && input.triangles.length === 0;
    return isCloud ? coverCloud(input, options) : coverShape(input, options);
  },
};
