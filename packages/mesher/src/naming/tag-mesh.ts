import {
  boundaryFaces,
  boundingBox,
  standardMesh,
  toHybridMesh,
  type HybridMesh,
  type HybridMeshLike,
  type Length,
  type Mesh,
  type MeshLike,
  type Surface,
  type SurfaceLike,
  type TetMesh,
  type TetMeshLike,
  type WarningOptions,
} from '@tetkit/core';
import {
  cellsWhere,
  checkedHybridMesh,
  compactPoints,
  pickCellAttributes,
  present,
  resolveLength,
} from '@tetkit/core/internal';
import { nameSurface, type NameSurfaceOptions, type NamingOptions } from '@tetkit/envelope';
import { orientSurface } from '@tetkit/surface';
import { nameLooseFaces, nameOuterFaces } from './name-cells.js';
import { nameMaterials, type MaterialCondition } from './name-materials.js';
import { nameTets } from './name-tets.js';
import { nameWholeFaces } from './whole-faces.js';

/** Options of {@link tagMesh}. */
export interface TagOptions extends NamingOptions, WarningOptions {
  /** Materials to make. A later rule wins over an earlier one, and over the materials that the mesh has. Default: none. */
  materials?: MaterialCondition[];
  /** A border this near a crease snaps to it. Default: `'0.1%'`. */
  epsilon?: Length;
  /** Edges that bend by more degrees than this bound the smooth faces. Default: 40. */
  creaseAngle?: number;
}

/** Whether the options ask for any faces to be named. */
export function asksForPatches({ patches = [], splitPatches = false }: NamingOptions): boolean {
  return patches.length > 0 || splitPatches;
}

/** The options for naming a surface on some points, with `epsilon` in model units. */
export function inModelUnits(
  options: Omit<TagOptions, 'materials'>,
  points: Float64Array,
): NameSurfaceOptions {
  const { epsilon } = options;
  return {
    ...options,
    epsilon: epsilon === undefined ? undefined : resolveLength(epsilon, boundingBox(points)),
  };
}

function tagTets(mesh: TetMesh, options: TagOptions): TetMesh {
  let tagged = mesh;
  if (options.materials?.length) {
    const solids = toHybridMesh({ ...mesh, boundary: undefined, curves: undefined });
    const { labels, materialNames } = nameMaterials(solids, options.materials, options);
    tagged = { ...mesh, materials: labels, materialNames };
  }
  if (!asksForPatches(options)) return tagged;
  const naming = inModelUnits(options, mesh.points);
  return nameTets(tagged, boundaryFaces(mesh).faces.cells, (skin) => nameWholeFaces(skin, naming));
}

function tagCells(mesh: HybridMesh, options: TagOptions): HybridMesh {
  const { materials = [] } = options;
  const tagged =
    materials.length > 0 ? { ...mesh, ...nameMaterials(mesh, materials, options) } : mesh;
  if (!asksForPatches(options)) return tagged;
  const hasSolids = cellsWhere(mesh, (dimension) => dimension === 3).length > 0;
  return (hasSolids ? nameOuterFaces : nameLooseFaces)(tagged, inModelUnits(options, mesh.points));
}

function tagSurface(given: Surface, options: TagOptions): Surface {
  const hasPointData = Boolean(given.pointData?.length || given.pointSets?.length);
  if (hasPointData || options.materials?.length || !asksForPatches(options)) {
    const { labels, patchNames } = tagCells(toHybridMesh(given), options);
    return { ...given, ...(labels && { patches: labels }), ...(patchNames && { patchNames }) };
  }
  const { surface } = orientSurface(given);
  const { parents, ...named } = nameSurface(surface, inModelUnits(options, surface.points));
  const { points, indices } = compactPoints(named, named.triangles);
  return {
    ...named,
    points,
    triangles: indices,
    ...present(given, 'materialName'),
    ...pickCellAttributes(surface, parents),
  };
}

/**
 * Names the outer faces and the materials of a mesh that exists. No solid cell changes, so borders follow the edges
 * that the mesh has, and the warning `patch-area` tells if that costs a patch over 5% of its area. A {@link Surface}
 * without data on its points is welded, turned to face outward, and cut along the exact borders.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { inspectMesh, tagMesh } from '@tetkit/mesher';
 * import { splitMesh } from '@tetkit/tetra-split';
 *
 * const { mesh } = splitMesh(hybridBlock(2, ['hexahedron'])); // The unit cube, as tets.
 * const tagged = tagMesh(mesh, { patches: [{ name: 'floor', where: 'nz < -0.9' }] });
 * const floor = inspectMesh(tagged).patches.find(({ name }) => name === 'floor');
 * console.log(floor?.area.toFixed(2)); // 1.00
 * ```
 */
export function tagMesh(mesh: TetMeshLike, options: TagOptions): TetMesh;
/** The same for a surface. */
export function tagMesh(mesh: SurfaceLike, options: TagOptions): Surface;
/** The same for any cells, of first or second order. */
export function tagMesh(mesh: HybridMeshLike, options: TagOptions): HybridMesh;
/** The same for any of the three. */
export function tagMesh(mesh: MeshLike, options: TagOptions): Mesh;
export function tagMesh(given: MeshLike, options: TagOptions): Mesh {
  const mesh = standardMesh(given);
  checkedHybridMesh(mesh);
  if ('tets' in mesh) return tagTets(mesh, options);
  return 'triangles' in mesh ? tagSurface(mesh, options) : tagCells(mesh, options);
}
