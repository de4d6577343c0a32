import type { TaggedTriangles } from '@tetkit/core';
import {
  crossOf,
  dot3,
  groupBy,
  pickCellAttributes,
  pickRows,
  present,
  sequence,
  type Compacted,
} from '@tetkit/core/internal';
import { buildBvh, closestPoint } from '@tetkit/surface';
import type { Walls } from '../constraints/walls.js';
import { centroids } from './centroids.js';
import type { OpenMesh } from './open-mesh.js';

/** For each of some places, the nearest listed triangle that has the same patch as the one in `alike`. */
function nearestOfSamePatch(
  points: Float64Array,
  listed: TaggedTriangles,
  alike: Int32Array,
  places: Float64Array,
): Int32Array {
  const numbers = new Map([...new Set(listed.patches ?? [0])].map((patch, n) => [patch, n]));
  const groupOf = (t: number): number => numbers.get(listed.patches?.[t] ?? 0) ?? 0;
  const { starts, members } = groupBy(
    sequence(listed.triangles.length / 3).map(groupOf),
    numbers.size,
  );
  const groups = [...numbers.values()].map((n) => {
    const own = members.subarray(starts[n], starts[n + 1]);
    const corners = pickRows(points, 3, pickRows(listed.triangles, 3, own));
    return { own, tree: buildBvh({ points: corners, triangles: sequence(3 * own.length) }) };
  });
  return alike.map((like, n) => {
    const { own, tree } = groups[groupOf(like)];
    return own[closestPoint(tree, places[3 * n], places[3 * n + 1], places[3 * n + 2]).triangle];
  });
}

/**
 * The walls that stand for listed triangles, each with the fields of the nearest one of its patch.
 * They face outward, or within the mesh as that one does.
 */
export function closePatches(
  { mesh, input, triangleOfTag }: OpenMesh,
  listed: TaggedTriangles,
  walls: Walls,
  { points, renumbered }: Compacted,
): TaggedTriangles {
  const listedLike = (wall: number): number => triangleOfTag[walls.patches[wall]];
  const chosen = sequence(walls.patches.length).filter((wall) => listedLike(wall) >= 0);
  const triangles = pickRows(walls.triangles, 3, chosen).map((v) => renumbered[v]);
  const alike = chosen.map(listedLike);
  const isInner = (wall: number): boolean =>
    mesh.isSolid(mesh.opposite[walls.halfFaces[wall]] >> 2);
  // The search is costly, and only fields and inner walls have a use for it.
  const nearest =
    listed.cellData?.length || chosen.some(isInner)
      ? nearestOfSamePatch(input.points, listed, alike, centroids(points, triangles, 3))
      : alike;

  const normals = new Float64Array(6);
  for (let n = 0; n < chosen.length; n++) {
    if (!isInner(chosen[n])) continue;
    const own = triangles.subarray(3 * n, 3 * n + 3);
    const old = listed.triangles.subarray(3 * nearest[n], 3 * nearest[n] + 3);
    crossOf(points, own[0], own[1], own[2], normals);
    crossOf(input.points, old[0], old[1], old[2], normals, 3);
    if (dot3(normals, 0, normals, 3) < 0) own.reverse();
  }
  return {
    triangles,
    ...(listed.patches && { patches: pickRows(listed.patches, 1, alike) }),
    ...present(listed, 'patchNames'),
    ...pickCellAttributes(present(listed, 'cellSets'), alike),
    ...pickCellAttributes(present(listed, 'cellData'), nearest),
  };
}
