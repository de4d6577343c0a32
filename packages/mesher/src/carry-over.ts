import { boundaryFaces, type TetMesh, type WarningOptions } from '@tetkit/core';
import { pickCellAttributes, pickRows, present } from '@tetkit/core/internal';
import { closestPoint, type OrientedSurface } from '@tetkit/surface';

/**
 * Gives each boundary face of a mesh the patch, fields and sets of the nearest input triangle. A
 * lone patch on the whole surface, such as the one solid of an STL file, divides nothing, so its
 * name goes to the material instead.
 */
export function carryOver(
  { surface, tree }: OrientedSurface,
  mesh: TetMesh,
  options: WarningOptions,
): Pick<TetMesh, 'boundary' | 'materials' | 'materialNames'> {
  const lost = [...(surface.pointData ?? []), ...(surface.pointSets ?? [])].map(({ name }) =>
    JSON.stringify(name),
  );
  if (lost.length > 0) {
    options.onWarning?.({
      code: 'data-dropped',
      message: `${lost.join(', ')} on the points of the surface were left out: the mesh has other points`,
    });
  }
  const { patches, patchNames } = surface;
  if (
    !patches?.some((patch) => patch !== patches[0]) &&
    !surface.cellData?.length &&
    !surface.cellSets?.length
  ) {
    const name = patches && patchNames?.[patches[0]];
    return name
      ? { materials: new Int32Array(mesh.tets.length / 4).fill(1), materialNames: { 1: name } }
      : {};
  }
  const { points } = mesh;
  const triangles = boundaryFaces(mesh).faces.cells;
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
    // Solvers that read groups skip cells that are in none.
    materials: new Int32Array(mesh.tets.length / 4).fill(1),
    boundary: {
      triangles,
      ...(patches && { patches: pickRows(patches, 1, parents) }),
      ...present(surface, 'patchNames'),
      ...pickCellAttributes(surface, parents),
    },
  };
}
