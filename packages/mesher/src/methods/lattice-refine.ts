import { boundingBox, TetkitError, type Surface } from '@tetkit/core';
import { pickPointAttributes } from '@tetkit/core/internal';
import { refineLattice, REFINEMENT_BOUNDS } from '@tetkit/delaunay';
import { toFunction } from '@tetkit/fields';
import { referenceOf } from '../audit/reference.js';
import { resolveLength } from '../length.js';
import { MESHER_DEFAULTS, type MesherInput, type MesherOptions } from '../options.js';
import { isSurface, toShape } from '../prepare.js';
import type { Made, MeshingMethod } from './method.js';

/** The radius of the largest empty ball in a BCC lattice, in cube widths. */
const RADIUS_PER_SIZE = Math.sqrt(5) / 4;

/** The sizing of `refineLattice`, which is a radius, from a size and the option `sizing`. */
function radiusOf(
  size: number,
  { sizing }: MesherOptions<1 | 2>,
): number | ((x: number, y: number, z: number) => number) {
  if (!sizing) return RADIUS_PER_SIZE * size;
  if (typeof sizing === 'object' && 'tets' in sizing) {
    throw new TetkitError('bad-option', 'only the method envelope takes a mesh as its sizing');
  }
  const sizeAt = toFunction(sizing);
  return (x, y, z) => RADIUS_PER_SIZE * Math.min(size, sizeAt(x, y, z));
}

function coverShape(input: MesherInput, options: MesherOptions<1 | 2>): Made {
  const shape = toShape(input, options);
  const { field, bounds, oriented } = shape;
  const length = options.size ?? (options.sizing ? undefined : MESHER_DEFAULTS.size);
  const size = length === undefined ? Infinity : resolveLength(length, bounds);
  const sizing = radiusOf(size, options);
  const { pointMap, ...mesh } = refineLattice({ ...options, domain: field, bounds, sizing });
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
  const size =
    options.size === undefined
      ? Infinity
      : resolveLength(options.size, options.bounds ?? boundingBox(cloud.points));
  const sizing = radiusOf(size, options);
  const vertices = Float64Array.from([...cloud.points, ...Array.from(options.vertices ?? [])]);
  const { pointMap, ...mesh } = refineLattice({ ...options, domain: undefined, sizing, vertices });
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
  takes: ['sizing', 'vertices'],
  run(input, options) {
    const isCloud = isSurface(input) && input.triangles.length === 0;
    return isCloud ? coverCloud(input, options) : coverShape(input, options);
  },
};
