import { IntList, type Surface } from '@tetkit/core';
import { distanceBetween, dot3, nextSide, normalize3 } from '@tetkit/core/internal';
import { buildBvh, segmentsOf, trianglesWithin, type Bvh } from '@tetkit/surface';

/** Some sides of a surface's triangles that lie on its rims, numbered from 0, with the means to find those near a point. */
export class Borders {
  readonly points: Float64Array;
  /** The side of the surface that each border is. */
  readonly sides: Int32Array;
  /** The two vertices of each. End `2b` is where border `b` starts, and end `2b + 1` where it stops. */
  readonly ends: Int32Array;
  readonly lengths: Float64Array;
  /** The unit vector along each. */
  readonly directions: Float64Array;
  /** The unit vector that points from each into its triangle; zero if that is flat. */
  readonly inwards: Float64Array;
  private readonly tree: Bvh;
  private readonly found = new IntList();

  constructor({ points, triangles }: Surface, sides: Int32Array) {
    this.points = points;
    this.sides = sides;
    this.ends = new Int32Array(2 * sides.length);
    this.lengths = new Float64Array(sides.length);
    this.directions = new Float64Array(3 * sides.length);
    this.inwards = new Float64Array(3 * sides.length);
    const { directions, inwards } = this;
    for (let border = 0; border < sides.length; border++) {
      const from = triangles[sides[border]];
      const to = triangles[nextSide(sides[border])];
      const apex = triangles[nextSide(nextSide(sides[border]))];
      const at = 3 * border;
      this.ends[2 * border] = from;
      this.ends[2 * border + 1] = to;
      this.lengths[border] = distanceBetween(points, from, to);
      for (let k = 0; k < 3; k++) {
        directions[at + k] = points[3 * to + k] - points[3 * from + k];
        inwards[at + k] = points[3 * apex + k] - points[3 * from + k];
      }
      normalize3(directions, at);
      const along = dot3(inwards, at, directions, at);
      for (let k = 0; k < 3; k++) inwards[at + k] -= along * directions[at + k];
      normalize3(inwards, at);
    }
    this.tree = buildBvh(segmentsOf(points, this.ends));
  }

  get count(): number {
    return this.sides.length;
  }

  triangleOf(border: number): number {
    return Math.floor(this.sides[border] / 3);
  }

  /** The cosine between the directions of two borders. */
  alignment(first: number, second: number): number {
    return dot3(this.directions, 3 * first, this.directions, 3 * second);
  }

  /** How far along a border a point's foot is, and how far the point is from the border. */
  locate(border: number, points: Float64Array, at: number): { along: number; distance: number } {
    const start = 3 * this.ends[2 * border];
    const { directions } = this;
    let along = 0;
    for (let k = 0; k < 3; k++) {
      along += (points[at + k] - this.points[start + k]) * directions[3 * border + k];
    }
    const foot = Math.max(0, Math.min(this.lengths[border], along));
    let squared = 0;
    for (let k = 0; k < 3; k++) {
      const offset = points[at + k] - this.points[start + k] - foot * directions[3 * border + k];
      squared += offset * offset;
    }
    return { along, distance: Math.sqrt(squared) };
  }

  /** The borders within reach of the point at `points[at]`. The list holds until the next call. */
  near(points: Float64Array, at: number, reach: number): Int32Array {
    const { found, tree } = this;
    trianglesWithin(tree, points, at, reach, found);
    for (let n = 0; n < found.length; n++) found.data[n] = tree.order[found.data[n]];
    return found.data.subarray(0, found.length);
  }
}
