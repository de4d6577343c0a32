import { boundingBox, TetkitError } from '@tetkit/core';
import { pickPointAttributes } from '@tetkit/core/internal';
import { refineLattice, REFINEMENT_BOUNDS } from '@tetkit/delaunay';
import { toFunction } from '@tetkit/fields';
import { resolveLength } from '../length.js';
import { MESHER_DEFAULTS } from '../options.js';
import { isSurface, toShape } from '../prepare.js';
import type { MeshingMethod } from './method.js';

/** The radius of the largest empty ball in a BCC lattice, in cube widths. */
const RADIUS_PER_SIZE = Math.sqrt(5) / 4;

/** Covers a shape, or the box of a surface that is only points, which become vertices. */
export const latticeRefinement: MeshingMethod = {
  takes: ['sizing', 'vertices'],
  run(input, options) {
    const cloud = isSurface(input) && input.triangles.length === 0 ? input : undefined;
    const { field, bounds, oriented } = cloud
      ? { bounds: options.bounds, field: undefined, oriented: undefined }
      : toShape(input, options);
    const length = options.size ?? (cloud || options.sizing ? undefined : MESHER_DEFAULTS.size);
    const size =
      length === undefined
        ? Infinity
        : resolveLength(length, bounds ?? (cloud && boundingBox(cloud.points)));
    if (typeof options.sizing === 'object' && 'tets' in options.sizing) {
      throw new TetkitError('bad-option', 'only the method envelope takes a mesh as its sizing');
    }
    const sizeAt = options.sizing && toFunction(options.sizing);
    const sizing = sizeAt
      ? (x: number, y: number, z: number) => RADIUS_PER_SIZE * Math.min(size, sizeAt(x, y, z))
      : RADIUS_PER_SIZE * size;
    const vertices = cloud
      ? Float64Array.from([...cloud.points, ...Array.from(options.vertices ?? [])])
      : options.vertices;
    const { pointMap, ...mesh } = refineLattice({
      ...options,
      domain: field,
      bounds,
      sizing,
      vertices,
    });
    const warn = (message: string): void => options.onWarning?.({ code: 'data-dropped', message });
    if (oriented?.surface.patches?.some((patch, _, all) => patch !== all[0])) {
      warn('the patches of the surface were left out: this method does not follow it');
    }
    const parents = new Int32Array(mesh.points.length / 3).fill(-1);
    pointMap
      .subarray(0, (cloud?.points.length ?? 0) / 3)
      .forEach((v, point) => parents[v] < 0 && (parents[v] = point));
    if (cloud?.pointData?.length) {
      warn('the fields of the points are 0 at the vertices that were added');
    }
    return {
      mesh: { ...mesh, ...(cloud && pickPointAttributes(cloud, parents)) },
      size,
      pinned: pointMap,
      guarantee: { dihedral: REFINEMENT_BOUNDS.dihedral },
    };
  },
};
