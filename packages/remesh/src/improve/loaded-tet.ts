import {
  circumcentre,
  crossOf,
  EDGE_ENDS,
  EDGE_STARTS,
  squaredDistanceBetween,
} from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { SITES } from './remedies.js';
import { RESCUING } from './schedules.js';

/** The corners of one tet, its edges in order of length, and the places round it for a new vertex. */
export class LoadedTet {
  readonly corners = new Int32Array(4);
  private readonly editor: Editor;
  /** The square of each edge in the metric, and the edges from the shortest to the longest. */
  private readonly squares = new Float64Array(6);
  private readonly order = new Int32Array(6);
  /** The normal of the widest face, and then that of the face being looked at. */
  private readonly normals = new Float64Array(6);

  constructor(editor: Editor) {
    this.editor = editor;
  }

  load(t: number): void {
    const { corners, squares, order, editor } = this;
    for (let k = 0; k < 4; k++) corners[k] = editor.mesh.tets[4 * t + k];
    for (let e = 0; e < 6; e++) {
      squares[e] = editor.squaredLength(corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]);
      let place = e;
      while (place > 0 && squares[order[place - 1]] > squares[e]) {
        order[place] = order[place - 1];
        place--;
      }
      order[place] = e;
    }
  }

  /** One end of an edge. Edges are ranked from 0, the shortest, to 5. */
  startOf(rank: number): number {
    return this.corners[EDGE_STARTS[this.order[rank]]];
  }

  endOf(rank: number): number {
    return this.corners[EDGE_ENDS[this.order[rank]]];
  }

  squaredLengthOf(rank: number): number {
    return this.squares[this.order[rank]];
  }

  /** Writes one of the `SITES`. False if the tet is too flat to have it. */
  findSite(which: number, site: Float64Array): boolean {
    const [a, b, c, d] = this.corners;
    const { points } = this.editor.mesh;
    const size = this.meanEdge();
    if (which === SITES.circumcentre) {
      const radius = circumcentre(points, a, b, c, d, site);
      for (let k = 0; k < 3; k++) site[k] += points[3 * a + k];
      return radius < RESCUING.farthestSite * size;
    }
    for (let k = 0; k < 3; k++) {
      site[k] = (points[3 * a + k] + points[3 * b + k] + points[3 * c + k] + points[3 * d + k]) / 4;
    }
    if (which !== SITES.centroid) {
      const length = this.findWidestNormal();
      const side = which === SITES.above ? 0.5 : -0.5;
      for (let k = 0; k < 3; k++) site[k] += (side * size * this.normals[k]) / length;
    }
    return site.every(Number.isFinite);
  }

  /** The root mean square of the edges, in space and not in the metric. */
  private meanEdge(): number {
    const { corners } = this;
    const { points } = this.editor.mesh;
    let sum = 0;
    for (let e = 0; e < 6; e++) {
      sum += squaredDistanceBetween(points, corners[EDGE_STARTS[e]], corners[EDGE_ENDS[e]]);
    }
    return Math.sqrt(sum / 6);
  }

  /** Returns the length of that normal. */
  private findWidestNormal(): number {
    const { corners, normals } = this;
    const { points } = this.editor.mesh;
    let widest = 0;
    for (let k = 0; k < 4; k++) {
      const length = crossOf(points, corners[k ^ 1], corners[k ^ 2], corners[k ^ 3], normals, 3);
      if (length > widest) normals.copyWithin(0, 3);
      widest = Math.max(widest, length);
    }
    return widest;
  }
}
