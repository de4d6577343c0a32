import type { TetMesh } from '@tetkit/core';
import { compactPoints, Growable } from '@tetkit/core/internal';
import { GridWalker } from './grid-walker.js';
import type { Octree } from './octree.js';

/** A tet mesh of an octree's box. Its dihedral angles are all within 45°–120°. */
export interface BackgroundGrid extends TetMesh {
  /** The {@link TetKind} of each tet. */
  kinds: Uint8Array;
}

/**
 * Fills the box of a balanced octree with tets that grade as its octants do.
 *
 * @example
 * ```ts
 * import { validate } from '@tetkit/core';
 * import { backgroundGrid, buildOctree } from '@tetkit/octree';
 *
 * const tree = buildOctree([0, 0, 0, 1, 1, 1], (x) => 0.2 + x);
 * const { valid, volume } = validate(backgroundGrid(tree));
 * console.log(valid, volume.toFixed(3)); // true 1.000
 * ```
 */
export function backgroundGrid(octree: Octree): BackgroundGrid {
  const walker = new GridWalker(octree);
  const tets = new Growable(Int32Array);
  const kinds = new Growable(Uint8Array);
  walker.walk((a, b, c, d, kind) => {
    tets.push(a);
    tets.push3(b, c, d);
    kinds.push(kind);
  });
  const positions = Float64Array.from(
    walker.coordinates,
    (coordinate, at) => octree.origin[at % 3] + (octree.size / 2) * coordinate,
  );
  const { points, indices } = compactPoints({ points: positions }, tets.finish());
  return { points, tets: indices, kinds: kinds.finish() };
}
