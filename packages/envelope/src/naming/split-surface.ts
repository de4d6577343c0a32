import type { Surface } from '@tetkit/core';
import { crossOf, distanceBetween, EdgeTable, Growable, sequence } from '@tetkit/core/internal';

/**
 * A soup whose edges can be split. Triangles are never removed: one that is split keeps its number and gains
 * children, so a list of triangles goes on standing for the same part of the surface. An edge is split in all
 * the triangles round it at once, which keeps a closed soup closed, whether or not it is a manifold.
 */
export class SplitSurface {
  /** The number of triangles that were given. They come first. */
  readonly givenCount: number;
  private readonly coordinates = new Growable(Float64Array);
  private readonly corners = new Growable(Int32Array);
  /** For each triangle: the given one that it is a part of. */
  private readonly roots = new Growable(Int32Array);
  /** For each triangle: the first of its two children, or 0. */
  private readonly children = new Growable(Int32Array);
  private readonly givenNormals: Float64Array;
  private pending = new EdgeTable();
  private pendingPoints: number[] = [];

  constructor({ points, triangles }: Surface, normals: Float64Array) {
    this.givenCount = triangles.length / 3;
    this.givenNormals = normals;
    this.coordinates.append(points);
    this.corners.append(triangles);
    this.roots.append(sequence(this.givenCount));
    this.children.append(new Int32Array(this.givenCount));
  }

  /** x, y, z of each point, with spare room at the end. The array is replaced as points are added. */
  get points(): Float64Array {
    return this.coordinates.data;
  }

  /** The corners of each triangle, split or not, with spare room at the end. */
  get triangles(): Int32Array {
    return this.corners.data;
  }

  get pointCount(): number {
    return this.coordinates.length / 3;
  }

  /** The number of triangles, split or not. */
  get count(): number {
    return this.roots.length;
  }

  rootOf(t: number): number {
    return this.roots.data[t];
  }

  isSplit(t: number): boolean {
    return this.children.data[t] !== 0;
  }

  normalOf(t: number): Float64Array {
    const at = 3 * this.rootOf(t);
    return this.givenNormals.subarray(at, at + 3);
  }

  /** The cosine of the angle between the normals of two triangles. */
  cosineBetween(t: number, other: number): number {
    const n = this.givenNormals;
    const a = 3 * this.rootOf(t);
    const b = 3 * this.rootOf(other);
    return n[a] * n[b] + n[a + 1] * n[b + 1] + n[a + 2] * n[b + 2];
  }

  areaOf(t: number): number {
    const { points, triangles } = this;
    return crossOf(points, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], cross) / 2;
  }

  /** The triangles without children that some triangles consist of. By default, the whole surface. */
  leavesOf(some: Iterable<number> = sequence(this.givenCount)): number[] {
    const leaves: number[] = [];
    const stack: number[] = [];
    for (const start of some) {
      for (let t: number | undefined = start; t !== undefined; t = stack.pop()) {
        const child = this.children.data[t];
        if (child === 0) leaves.push(t);
        else stack.push(child + 1, child);
      }
    }
    return leaves;
  }

  /** Gives the triangles that are new since `values` was made the values of their parents. */
  inherit(values: Int32Array): Int32Array {
    const all = new Int32Array(this.count);
    all.set(values);
    for (let t = 0; t < all.length; t++) {
      const child = this.children.data[t];
      if (child >= values.length) all.fill(all[t], child, child + 2);
    }
    return all;
  }

  /** Asks for the edge from `a` to `b` to be split at a share of its length, unless it is to be split already. */
  mark(a: number, b: number, share: number): void {
    if (this.pending.add(a, b) < this.pendingPoints.length) return;
    this.pendingPoints.push(this.pointCount);
    const along = (k: number): number =>
      this.points[3 * a + k] + share * (this.points[3 * b + k] - this.points[3 * a + k]);
    this.coordinates.push3(along(0), along(1), along(2));
  }

  /** Splits the marked edges. Returns whether there were any. */
  splitMarked(): boolean {
    const { pending } = this;
    if (pending.size === 0) return false;
    const isEnd = new Uint8Array(this.pointCount);
    for (let edge = 0; edge < pending.size; edge++) {
      isEnd[pending.lowEnd(edge)] = 1;
      isEnd[pending.highEnd(edge)] = 1;
    }
    // Children are reached in their turn, and take the rest of their parent's marked edges.
    for (let t = 0; t < this.count; t++) {
      if (this.children.data[t] !== 0) continue;
      const { triangles } = this;
      const ends =
        isEnd[triangles[3 * t]] + isEnd[triangles[3 * t + 1]] + isEnd[triangles[3 * t + 2]];
      if (ends >= 2) this.splitLongestMarked(t);
    }
    this.pending = new EdgeTable();
    this.pendingPoints = [];
    return true;
  }

  private splitLongestMarked(t: number): void {
    const corners = this.triangles.slice(3 * t, 3 * t + 3);
    const lengths = [0, 1, 2].map((k) => {
      const [a, b] = [corners[k], corners[(k + 1) % 3]];
      return this.pending.find(a, b) < 0 ? -1 : distanceBetween(this.points, a, b);
    });
    const k = lengths.indexOf(Math.max(...lengths));
    if (lengths[k] < 0) return;
    const [a, b, apex] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
    const middle = this.pendingPoints[this.pending.find(a, b)];
    this.children.data[t] = this.count;
    this.corners.append([a, middle, apex, middle, b, apex]);
    this.roots.append([this.rootOf(t), this.rootOf(t)]);
    this.children.append([0, 0]);
  }
}

const cross = /* @__PURE__ */ new Float64Array(3);
