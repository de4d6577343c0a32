import { TetkitError } from '@tetkit/core';
import { atOnce, PLAIN_ENGINE } from '@tetkit/core/internal';
import { numberGrid } from './number-grid.js';
import { rootsHolding } from './octree-around.js';
import type { Octree } from './octree.js';
import { listOctantTets, type OctantTets } from './portable/tets.js';

/** The four kinds of tet in a background grid (Labelle 2007, section 3.5.1). */
export const TetKind = { bcc: 0, bisected: 1, quadrisected: 2, halfPyramid: 3 } as const;

/** Takes the vertices of a positive tet, and its {@link TetKind}. */
export type TetVisitor = (a: number, b: number, c: number, d: number, kind: number) => void;

function refuseTree(): never {
  throw new TetkitError(
    'bad-option',
    'the roots of an octree must fill a box, and each other octant needs its parent; make it with buildOctree or octreeAround',
  );
}

/**
 * Visits the tets of {@link backgroundGrid} without storing them, for a mesher that keeps only some.
 * Each octant fills the pyramids between its centre and its faces, with tets that depend on which
 * vertices its neighbours have put on those faces (Labelle 2007, figure 3.23).
 *
 * @example
 * ```ts
 * import { backgroundGrid, buildOctree, GridWalker } from '@tetkit/octree';
 *
 * const tree = buildOctree([0, 0, 0, 1, 1, 1], 0.5);
 * let tets = 0;
 * new GridWalker(tree).walk(() => void tets++);
 * console.log(tets === backgroundGrid(tree).tets.length / 4); // true
 * ```
 */
export class GridWalker {
  /**
   * x, y, z of each vertex, in halves of the finest width from the octree's origin. The centres of
   * the octants come first, level by level. Some vertices belong to no tet.
   */
  readonly coordinates: Int32Array;
  private readonly list: OctantTets;

  /** Numbers the vertices of a balanced octree. */
  constructor(octree: Octree) {
    const { levels } = octree;
    const top = levels[levels.length - 1];
    const roots = rootsHolding(top, 0);
    const [i0, j0, k0, i1, j1, k1] = roots;
    if (3 * (i1 - i0) * (j1 - j0) * (k1 - k0) !== top.length) refuseTree();
    this.list = atOnce(numberGrid(PLAIN_ENGINE, { levels, roots }, refuseTree));
    this.coordinates = this.list.grid.coordinates;
  }

  /** Visits, once each, the tets of the octants that `isWanted` picks by their centre vertex. A tet's first vertex is such a centre. */
  walk(visit: TetVisitor, isWanted: (centre: number) => boolean = () => true): void {
    const { list } = this;
    const { tets } = list;
    const octants = list.grid.links.cells.length / 3;
    for (let centre = 0; centre < octants; centre++) {
      const end = isWanted(centre) ? listOctantTets(list, centre) : 0;
      for (let at = 0; at < end; at += 4) {
        visit(centre, tets[at], tets[at + 1], tets[at + 2], tets[at + 3]);
      }
    }
  }
}
