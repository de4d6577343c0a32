import type { LabelNames, Surface } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';

/**
 * The solids that {@link readCad} gives, as one surface: for a file, or for a method that meshes one shape.
 * The patches keep their numbers and their names, which still tell the solids apart.
 *
 * @example
 * ```ts
 * import { joinSolids } from '@tetkit/cad';
 * import { hybridBlock } from '@tetkit/core';
 * import { toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const beside = { ...cube, points: cube.points.map((x) => x + 2) };
 * console.log(joinSolids([cube, beside]).triangles.length / 3); // 24
 * ```
 */
export function joinSolids(solids: Surface[]): Surface {
  if (solids.length === 1) return solids[0];
  const points = new Growable(Float64Array);
  const triangles = new Growable(Int32Array);
  const patches = new Growable(Int32Array);
  const patchNames: LabelNames = {};
  for (const solid of solids) {
    const first = points.length / 3;
    points.append(solid.points);
    triangles.append(solid.triangles.map((vertex) => first + vertex));
    patches.append(solid.patches ?? new Int32Array(solid.triangles.length / 3));
    Object.assign(patchNames, solid.patchNames);
  }
  return {
    points: points.finish(),
    triangles: triangles.finish(),
    patches: patches.finish(),
    patchNames,
  };
}
