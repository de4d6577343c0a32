import {
  nextSide,
  sortedFace,
  squaredDistanceBetween,
  squaredDistanceToTriangle,
  TripleTable,
} from '@tetkit/core/internal';
import { buildBvh, nearestTriangleWithin, type Bvh, type SurfaceEnvelope } from '@tetkit/surface';
import type { Chart } from './chart.js';
import type { Image } from './image.js';

/** Finds the boundary faces of an image that do not follow the surface yet, measuring both ways. */
export class MisfitFinder {
  private readonly chart: Chart;
  private readonly envelope: SurfaceEnvelope;
  private readonly size: number;
  /** The faces that have been found near the surface and small enough. Boundary nodes stay put, so that holds for good. */
  private readonly passed = new TripleTable();
  /** The vertices of the surface that were too far from their faces last time. */
  private missed: number[] = [];

  constructor(chart: Chart, envelope: SurfaceEnvelope, size: number) {
    this.chart = chart;
    this.envelope = envelope;
    this.size = size;
  }

  /** The tets at those faces, of the tets that `mayRefine`. */
  find(image: Image, mayRefine: (tet: number) => boolean): Set<number> {
    const { faces, tetOfFace, parameters } = image;
    const found = new Set<number>();
    const mark = (face: number): void => {
      if (mayRefine(tetOfFace[face])) found.add(tetOfFace[face]);
    };
    for (let face = 0; face < tetOfFace.length; face++) {
      if (!this.isNearAndSmall(image, 3 * face)) mark(face);
    }
    const tree = buildBvh({ points: this.chart.locate(parameters), triangles: faces });
    this.markMissed(image, tree, this.missed, mark);
    // Looking at all vertices costs more than the rest of a round, so it waits until the known ones are settled.
    if (found.size === 0 || this.missed.length === 0) {
      this.markMissed(image, tree, new Int32Array(this.chart.places.length / 3).keys(), mark);
    }
    return found;
  }

  private isNearAndSmall({ points, faces }: Image, at: number): boolean {
    const a = faces[at];
    const b = faces[at + 1];
    const c = faces[at + 2];
    if (sortedFace(this.passed, a, b, c, false) >= 0) return true;
    for (let side = at; side < at + 3; side++) {
      const squared = squaredDistanceBetween(points, faces[side], faces[nextSide(side)]);
      if (squared > this.size * this.size) return false;
    }
    if (!this.envelope.contains(points, a, b, c)) return false;
    sortedFace(this.passed, a, b, c, true);
    return true;
  }

  /** Marks the face that each of some vertices is mapped to, if it is too far from that. `tree` holds the faces as the chart has them. */
  private markMissed(
    { points, faces }: Image,
    tree: Bvh,
    vertices: Iterable<number>,
    mark: (face: number) => void,
  ): void {
    const { surface, places } = this.chart;
    const { reach } = this.envelope;
    this.missed = [];
    let place = -1;
    for (const v of vertices) {
      place = nearestTriangleWithin(tree, places, 3 * v, Infinity, place);
      const face = tree.order[place];
      const a = 3 * faces[3 * face];
      const b = 3 * faces[3 * face + 1];
      const c = 3 * faces[3 * face + 2];
      if (squaredDistanceToTriangle(points, a, b, c, surface.points, 3 * v) <= reach * reach) {
        continue;
      }
      this.missed.push(v);
      mark(face);
    }
  }
}
