import { MinHeap } from '@tetkit/core/internal';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';
import { wallsOf } from '../constraints/walls.js';
import { distance, type SideView, type Simplex } from './side-view.js';

/** A point is in a triangle if no corner's weight is under minus this. */
export const ON_EDGE = 1e-9;

/** The triangle at a point has one of this many nearest vertices, even where sizes change fast. */
const MOST_VISITED = 200;

/** Finds the vertices of a side near a point: by a hierarchy of its first triangles, and from there by its present edges. */
export class SideSearch {
  private readonly view: SideView;
  private readonly first = new Map<number, { triangles: Int32Array; tree: Bvh }>();

  constructor(view: SideView) {
    this.view = view;
    const walls = wallsOf(view.editor.mesh);
    for (const side of view.sides.axes.flatMap((axis) => [1 << axis, 8 << axis])) {
      const triangles = walls.triangles.filter(
        (_, at) => view.sides.ofTag(walls.patches[Math.floor(at / 3)]) === side,
      );
      if (triangles.length === 0) continue;
      this.first.set(side, { triangles, tree: buildBvh({ points: walls.points, triangles }) });
    }
  }

  /** The vertices of a side, roughly the nearest to a point first. */
  *around(point: Float64Array, side: number): Generator<number> {
    const { view } = this;
    const first = this.first.get(side);
    if (!first) return;
    const { triangle } = closestPoint(first.tree, point[0], point[1], point[2]);
    const queue = new MinHeap();
    const seen = new Set<number>();
    const add = (v: number): void => {
      if (!seen.has(v)) queue.push(v, distance(view.place(v), point));
      seen.add(v);
    };
    for (const v of first.triangles.subarray(3 * triangle, 3 * triangle + 3)) add(v);
    while (queue.size > 0) {
      const v = queue.pop();
      yield v;
      for (const w of view.neighbours(v, side)) add(w);
    }
  }

  /** The triangle of a side that holds a point, if any does. */
  faceAt(point: Float64Array, side: number, axis: number): Simplex | undefined {
    const { view } = this;
    const holds = (face: Simplex): boolean =>
      Math.min(...view.weights(axis, face, point)) >= -ON_EDGE;
    let visited = 0;
    for (const v of this.around(point, side)) {
      const face = view.fan(v, side).find(holds);
      if (face || ++visited === MOST_VISITED) return face;
    }
    return undefined;
  }

  /** The first few of them. */
  nearest(point: Float64Array, side: number, count: number): number[] {
    const found: number[] = [];
    for (const v of this.around(point, side)) {
      if (found.push(v) === count) break;
    }
    return found;
  }
}
