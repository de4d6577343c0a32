import {
  boundaryFaces,
  type TaggedTriangles,
  type TetMesh,
  type WarningOptions,
} from '@tetkit/core';
import { pickCellAttributes, pickRows, present } from '@tetkit/core/internal';
import { closestPoint, type OrientedSurface } from '@tetkit/surface';

/** The material of a mesh's inside, where it needs one. */
const INSIDE = 1;

function warnOfPointData({ surface }: OrientedSurface, options: WarningOptions): void {
  const lost = [...(surface.pointData ?? []), ...(surface.pointSets ?? [])].map(({ name }) =>
    JSON.stringify(name),
  );
  if (lost.length === 0) return;
  options.onWarning?.({
    code: 'data-dropped',
    message: `the point data ${lost.join(', ')} of the surface was left out: the mesh has other points`,
  });
}

/** For each triangle, the input triangle that is nearest to its centroid. */
function nearestTriangles(
  { tree }: OrientedSurface,
  points: Float64Array,
  triangles: Int32Array,
): Int32Array {
  const centroid = (t: number, axis: number): number =>
    (points[3 * triangles[3 * t] + axis] +
      points[3 * triangles[3 * t + 1] + axis] +
      points[3 * triangles[3 * t + 2] + axis]) /
    3;
  const parents = new Int32Array(triangles.length / 3);
  // One result is written over by every query.
  const nearest = closestPoint(tree, 0, 0, 0);
  for (let t = 0; t < parents.length; t++) {
    parents[t] = closestPoint(
      tree,
      centroid(t, 0),
      centroid(t, 1),
      centroid(t, 2),
      nearest,
    ).triangle;
  }
  return parents;
}

/** Gives each triangle the patch, fields and sets of the nearest input triangle. */
export function tagLike(
  input: OrientedSurface,
  points: Float64Array,
  triangles: Int32Array,
  options: WarningOptions,
): TaggedTriangles {
  warnOfPointData(input, options);
  const { surface } = input;
  if (!surface.patches && !surface.cellData?.length && !surface.cellSets?.length) {
    return { triangles };
  }
  const parents = nearestTriangles(input, points, triangles);
  return {
    triangles,
    ...(surface.patches && { patches: pickRows(surface.patches, 1, parents) }),
    ...present(surface, 'patchNames'),
    ...pickCellAttributes(surface, parents),
  };
}

/** Whether a surface has anything that tells one of its triangles from another. */
export function dividesSurface({
  surface: { patches, cellData, cellSets },
}: OrientedSurface): boolean {
  return Boolean(
    patches?.some((patch) => patch !== patches[0]) || cellData?.length || cellSets?.length,
  );
}

/** Solvers that read groups skip cells that are in none, so a mesh with names always has materials. */
function materialsOf(mesh: TetMesh): Int32Array {
  return mesh.materials ?? new Int32Array(mesh.tets.length / 4).fill(INSIDE);
}

/** The triangles that bound the inside of a mesh. */
function boundaryOfInside({ points, tets, materials, boundary }: TetMesh): Int32Array {
  if (boundary) return boundary.triangles;
  const inside = materials ? tets.filter((_, at) => materials[at >> 2] === INSIDE) : tets;
  return boundaryFaces({ points, tets: inside }).faces.cells;
}

/**
 * What a mesh inherits from the surface that it fills. A lone patch on the whole surface, such as
 * the one solid of an STL file, divides nothing, so its name goes to the material instead.
 */
export function carryOver(
  input: OrientedSurface,
  mesh: TetMesh,
  options: WarningOptions,
): Partial<TetMesh> {
  const { materialName, patches, patchNames } = input.surface;
  const named = (name: string | undefined): Partial<TetMesh> =>
    name
      ? { materials: materialsOf(mesh), materialNames: { ...mesh.materialNames, [INSIDE]: name } }
      : {};
  if (dividesSurface(input)) {
    const boundary = tagLike(input, mesh.points, boundaryOfInside(mesh), options);
    return { materials: materialsOf(mesh), boundary, ...named(materialName) };
  }
  warnOfPointData(input, options);
  return named(materialName ?? (patches && patchNames?.[patches[0]]));
}
