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

/** Gives each triangle the patch, fields and sets of the nearest input triangle. */
export function tagLike(
  input: OrientedSurface,
  points: Float64Array,
  triangles: Int32Array,
  options: WarningOptions,
): TaggedTriangles {
  warnOfPointData(input, options);
  const { surface, tree } = input;
  if (!surface.patches && !surface.cellData?.length && !surface.cellSets?.length) {
    return { triangles };
  }
  const nearest = closestPoint(tree, 0, 0, 0);
  const middle = (t: number, axis: number): number =>
    (points[3 * triangles[3 * t] + axis] +
      points[3 * triangles[3 * t + 1] + axis] +
      points[3 * triangles[3 * t + 2] + axis]) /
    3;
  const parents = new Int32Array(triangles.length / 3).map(
    (_, t) => closestPoint(tree, middle(t, 0), middle(t, 1), middle(t, 2), nearest).triangle,
  );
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

/**
 * What a mesh inherits from the surface that it fills. A lone patch on the whole surface, such as
 * the one solid of an STL file, divides nothing, so its name goes to the material instead.
 */
export function carryOver(
  input: OrientedSurface,
  mesh: TetMesh,
  options: WarningOptions,
): Partial<TetMesh> {
  const { patches, patchNames } = input.surface;
  // Solvers that read groups skip cells that are in none, so tagged meshes always have a material.
  const materials = (): Int32Array =>
    mesh.materials ?? new Int32Array(mesh.tets.length / 4).fill(INSIDE);
  if (!dividesSurface(input)) {
    warnOfPointData(input, options);
    const name = patches && patchNames?.[patches[0]];
    return name
      ? { materials: materials(), materialNames: { ...mesh.materialNames, [INSIDE]: name } }
      : {};
  }
  const tets = mesh.materials
    ? mesh.tets.filter((_, at) => mesh.materials?.[at >> 2] === INSIDE)
    : mesh.tets;
  return {
    materials: materials(),
    boundary: tagLike(
      input,
      mesh.points,
      mesh.boundary?.triangles ?? boundaryFaces({ points: mesh.points, tets }).faces.cells,
      options,
    ),
  };
}
