import type { Surface } from '@tetkit/core';
import { pickCellAttributes, pickRows } from '@tetkit/core/internal';

/** A surface on the same points with other triangles, each with the patch and data of an old one. By default they are those old ones. */
export function withTriangles(
  surface: Surface,
  parents: Int32Array,
  triangles = pickRows(surface.triangles, 3, parents),
): Surface {
  return {
    ...surface,
    triangles,
    ...(surface.patches && { patches: pickRows(surface.patches, 1, parents) }),
    ...pickCellAttributes(surface, parents),
  };
}
