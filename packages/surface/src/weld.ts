import type { Surface, SurfaceLike, WithLengths } from '@tetkit/core';
import {
  compactPoints,
  findCoincidentPoints,
  Growable,
  pickCellAttributes,
  pickRows,
  present,
  requireWellFormed,
  standardArguments,
} from '@tetkit/core/internal';

/** Options of {@link weld}. */
export interface WeldOptions {
  /** Points this close are merged, in model units. Default: 0, which merges only equal points. */
  tolerance?: number;
}

/** A surface made of some of another's triangles. */
export interface DerivedSurface {
  /** The new surface, with patches and fields carried over. */
  surface: Surface;
  /** For each of its triangles, the triangle of the input. */
  parents: Int32Array;
}

/**
 * Merges coinciding points, and drops unused points and the triangles that collapse.
 *
 * @example
 * ```ts
 * import { weld } from '@tetkit/surface';
 *
 * // Two triangles that each have their own points, as in an STL file.
 * const points = Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0);
 * const { surface } = weld({ points, triangles: Int32Array.of(0, 1, 2, 3, 4, 5) });
 * console.log(surface.points.length / 3); // 4
 * ```
 */
export function weld(
  given: SurfaceLike,
  givenOptions: WithLengths<WeldOptions> = {},
): DerivedSurface {
  const [surface, options] = standardArguments(given, givenOptions);
  const { triangles, points } = requireWellFormed(surface);
  const first = findCoincidentPoints(points, options.tolerance);
  const kept = new Growable(Int32Array, triangles.length / 3);
  for (let t = 0; 3 * t < triangles.length; t++) {
    const a = first[triangles[3 * t]];
    const b = first[triangles[3 * t + 1]];
    const c = first[triangles[3 * t + 2]];
    if (a !== b && b !== c && c !== a) kept.push(t);
  }
  const parents = kept.finish();
  return { surface: withoutUnusedPoints(pickTriangles(surface, parents), first), parents };
}

/** The chosen triangles, over the same points. */
export function pickTriangles(surface: Surface, parents: Int32Array): Surface {
  return {
    points: surface.points,
    triangles: pickRows(surface.triangles, 3, parents),
    ...(surface.patches && { patches: pickRows(surface.patches, 1, parents) }),
    ...present(surface, 'materialName', 'patchNames', 'pointData', 'pointSets'),
    ...pickCellAttributes(surface, parents),
  };
}

/** The same triangles over only the points that they use. */
export function withoutUnusedPoints(surface: Surface, first?: Int32Array): Surface {
  const { indices, ...points } = compactPoints(surface, surface.triangles, first);
  return { ...surface, ...points, triangles: indices };
}
