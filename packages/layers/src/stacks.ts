import { orient } from '@tetkit/core';
import { crossOf, distanceBetween, dot3 } from '@tetkit/core/internal';
import type { Front } from './front.js';
import type { Profile } from './options.js';

/** A column must stand at more than about 1° to each triangle of its cells. */
const LEAST_SINE = 0.02;

/** The top of a stack must cover this share of its wall triangle, seen along that one's normal. */
const LEAST_TOP_SHARE = 0.15;

/**
 * The nodes of all layers. Each column is straight, and has some number of layers; its nodes beyond those are at its top.
 * So a layer over a triangle is a prism, a pyramid, a tet or nothing, as three, two, one or none of its columns reach it,
 * and neighbours always share whole faces.
 */
export class Stacks {
  readonly front: Front;
  readonly profile: Profile;
  /** The number of layers in each column. */
  readonly counts: Int32Array;
  /** x, y, z of each {@link node}. */
  readonly nodes: Float64Array;
  private readonly normal = new Float64Array(3);

  constructor(front: Front, profile: Profile) {
    this.front = front;
    this.profile = profile;
    this.counts = new Int32Array(front.size);
    this.nodes = new Float64Array(3 * front.size * (profile.layers + 1));
    for (let column = 0; column < front.size; column++) this.set(column, this.footOf(column), 0);
  }

  /** The node of a column that has so many layers under it. */
  node(column: number, level: number): number {
    return column * (this.profile.layers + 1) + level;
  }

  top(column: number): number {
    return this.node(column, this.profile.layers);
  }

  footOf(column: number): Float64Array {
    return this.front.points.subarray(3 * column, 3 * column + 3);
  }

  /** A copy of the place of a column's top. */
  topOf(column: number): Float64Array {
    return this.nodes.slice(3 * this.top(column), 3 * this.top(column) + 3);
  }

  lengthOf(column: number): number {
    return distanceBetween(this.nodes, this.node(column, 0), this.top(column));
  }

  /** Gives a column a top and a number of layers, with no check. With no layers, the top must be the foot. */
  set(column: number, top: Float64Array, count: number): void {
    const { layers, levels } = this.profile;
    this.counts[column] = count;
    for (let k = 0; k < 3; k++) {
      const foot = this.front.points[3 * column + k];
      for (let level = 0; level <= layers; level++) {
        const place =
          level < count ? foot + (levels[level] / levels[count]) * (top[k] - foot) : top[k];
        this.nodes[3 * this.node(column, level) + k] = place;
      }
    }
  }

  /** Whether all cells at a column are sound. */
  isSoundAt(column: number): boolean {
    for (const corner of this.front.cornersAt(column)) {
      if (!this.isSound(Math.floor(corner / 3))) return false;
    }
    return true;
  }

  /**
   * Whether the cells over a triangle are positive however they are split into tets, and not nearly flat.
   * Each such tet has an edge in one column, and a lower or an upper node of each of the other two.
   */
  isSound(triangle: number): boolean {
    const { front, counts } = this;
    if (!(this.topShare(triangle) > LEAST_TOP_SHARE)) return false;
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      const column = front.triangles[corner];
      for (let level = 0; level < counts[column]; level++) {
        const a = this.node(column, level);
        const b = this.node(front.after(corner), level);
        const c = this.node(front.before(corner), level);
        const stands =
          this.stands(a, b, c) &&
          this.stands(a, b + 1, c) &&
          this.stands(a, b, c + 1) &&
          this.stands(a, b + 1, c + 1);
        if (!stands) return false;
      }
    }
    return true;
  }

  /** The area of the top of a triangle's stack, seen along the wall's normal, as a share of the triangle's. */
  topShare(triangle: number): number {
    const { triangles, normals, areas } = this.front;
    const at = 3 * triangle;
    const a = this.top(triangles[at]);
    crossOf(this.nodes, a, this.top(triangles[at + 1]), this.top(triangles[at + 2]), this.normal);
    return dot3(this.normal, 0, normals, at) / (2 * areas[triangle]);
  }

  /** Whether the edge from a node to the one above it stands clear of a triangle at that node. The sign is exact. */
  private stands(a: number, b: number, c: number): boolean {
    const { nodes } = this;
    const upright = crossOf(nodes, a, b, c, this.normal) * distanceBetween(nodes, a, a + 1);
    return orient(nodes, a, b, c, a + 1) > LEAST_SINE * upright;
  }
}
