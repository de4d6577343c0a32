import type { Bvh } from './bvh.js';
import { Traversal } from './traversal.js';

/**
 * A cursor over the triangles that may meet a box: all those of each leaf whose own box meets it. It allocates
 * nothing once made, and a search may be left unfinished.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 * import { BoxSearch, buildBvh, toSurface } from '@tetkit/surface';
 *
 * const cube = toSurface(hybridBlock(1, ['hexahedron'])); // The unit cube, as 12 triangles.
 * const bvh = buildBvh(cube);
 * const search = new BoxSearch(bvh);
 * const triangles: number[] = [];
 * search.start(-1, -1, -1, 2, 2, 2);
 * for (let place = search.next(); place >= 0; place = search.next()) triangles.push(bvh.order[place]);
 * console.log(triangles.length); // 12
 * ```
 */
export class BoxSearch {
  private readonly bvh: Bvh;
  private readonly walk = new Traversal();
  private readonly box = new Float64Array(6);
  /** The next node to look at, or -1. */
  private node = -1;
  /** What is left of the current leaf's places. */
  private place = 0;
  private end = 0;

  /** Prepares searches of one hierarchy. */
  constructor(bvh: Bvh) {
    this.bvh = bvh;
  }

  /** Begins a search. The box includes its sides, which may be infinite. */
  start(minX: number, minY: number, minZ: number, maxX: number, maxY: number, maxZ: number): void {
    const { box } = this;
    box[0] = minX;
    box[1] = minY;
    box[2] = minZ;
    box[3] = maxX;
    box[4] = maxY;
    box[5] = maxZ;
    this.node = this.walk.start();
    this.place = 0;
    this.end = 0;
  }

  /** The place in `bvh.order` of the next triangle, or -1 when there are no more. */
  next(): number {
    if (this.place === this.end) this.findLeaf();
    return this.place < this.end ? this.place++ : -1;
  }

  /** Moves on to the next leaf that meets the box, if there is one. */
  private findLeaf(): void {
    const { boxes, children, ranges } = this.bvh;
    const { walk, box } = this;
    const minX = box[0];
    const minY = box[1];
    const minZ = box[2];
    const maxX = box[3];
    const maxY = box[4];
    const maxZ = box[5];
    for (let node = this.node; node >= 0; node = walk.next()) {
      const at = 6 * node;
      if (maxX < boxes[at] || minX > boxes[at + 3]) continue;
      if (maxY < boxes[at + 1] || minY > boxes[at + 4]) continue;
      if (maxZ < boxes[at + 2] || minZ > boxes[at + 5]) continue;
      if (children[node] > 0) {
        walk.descend(children[node]);
        continue;
      }
      this.place = ranges[2 * node];
      this.end = ranges[2 * node + 1];
      this.node = walk.next();
      return;
    }
    this.node = -1;
  }
}
