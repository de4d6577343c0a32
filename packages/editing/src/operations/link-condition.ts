import type { IntList } from '@tetkit/core';
import { enlarged } from '@tetkit/core/internal';
import type { Star } from '../star.js';

/** Whether the entry at `at`, in a star's list of tets or of walls, has a vertex. */
export function entryHas(data: Int32Array, at: number, v: number): boolean {
  return data[at] === v || data[at + 1] === v || data[at + 2] === v;
}

/** Whether some entry of such a list has all of three vertices. */
function someEntryHas({ data, length }: IntList, p: number, q: number, r: number): boolean {
  for (let at = 0; at < length; at += 4) {
    if (entryHas(data, at, p) && entryHas(data, at, q) && entryHas(data, at, r)) return true;
  }
  return false;
}

/**
 * The link condition (Dey, Edelsbrunner, Guha and Nekhayev 1999). Collapsing the edge from a to b keeps the topology
 * exactly if whatever is joined to both ends is joined to the edge too. That is tested for vertices, edges and
 * triangles in turn, among the tets or among the wall faces. The ghost counts as a vertex, which covers the boundary.
 */
export class LinkCondition {
  /** For each vertex plus one, so that the ghost has a place: how it is joined, in the present test. */
  private marks = new Int32Array(0);
  /** The mark of a vertex that is joined to a, but not to the edge. Each test has new marks, so that none need be cleared. */
  private joinedToEnd = 0;
  /** The mark of a vertex that is joined to the edge: one of its ring. */
  private joinedToEdge = 1;

  /** Whether the tets keep their topology when the vertex of `from` is merged into that of `to`. */
  holdsForTets(from: Star, to: Star): boolean {
    const { data, length } = to.link;
    this.markNeighbours(from, from.link, to.vertex);
    for (let at = 0; at < length; at += 4) {
      if (entryHas(data, at, from.vertex)) continue;
      const p = data[at];
      const q = data[at + 1];
      const r = data[at + 2];
      if (this.isStrayVertex(p) || this.isStrayVertex(q) || this.isStrayVertex(r)) return false;
      if (this.isStrayEdge(from.link, to.vertex, p, q)) return false;
      if (this.isStrayEdge(from.link, to.vertex, q, r)) return false;
      if (this.isStrayEdge(from.link, to.vertex, r, p)) return false;
      if (this.isSharedTriangle(from.link, p, q, r)) return false;
    }
    return true;
  }

  /** The same for the wall faces, whose links have only vertices and edges. */
  holdsForWalls(from: Star, to: Star): boolean {
    const { data, length } = to.walls;
    this.markNeighbours(from, from.walls, to.vertex);
    for (let at = 0; at < length; at += 4) {
      if (entryHas(data, at, from.vertex)) continue;
      const p = data[at + 1];
      const q = data[at + 2];
      if (this.isStrayVertex(p) || this.isStrayVertex(q)) return false;
      // The faces a, p, q and b, p, q would become one.
      const isSharedEdge = this.isInRing(p) && this.isInRing(q);
      if (isSharedEdge && someEntryHas(from.walls, from.vertex, p, q)) return false;
    }
    return true;
  }

  /** Marks the vertices in one of a's lists by whether they are joined to the edge or only to a. */
  private markNeighbours(from: Star, { data, length }: IntList, b: number): void {
    const capacity = from.editor.mesh.vertexTets.length + 1;
    if (this.marks.length < capacity) this.marks = enlarged(this.marks, capacity);
    this.joinedToEnd += 2;
    this.joinedToEdge += 2;
    const { marks } = this;
    for (let at = 0; at < length; at += 4) {
      const mark = entryHas(data, at, b) ? this.joinedToEdge : this.joinedToEnd;
      for (let k = 0; k < 3; k++) {
        const place = data[at + k] + 1;
        marks[place] = Math.max(marks[place], mark);
      }
    }
  }

  private isInRing(v: number): boolean {
    return this.marks[v + 1] === this.joinedToEdge;
  }

  /** Whether a neighbour of b is joined to a too, but not to the edge. */
  private isStrayVertex(v: number): boolean {
    return this.marks[v + 1] === this.joinedToEnd;
  }

  /** Whether an edge of b's link is in a's link too, but not in that of the edge. */
  private isStrayEdge(linkOfA: IntList, b: number, p: number, q: number): boolean {
    if (!this.isInRing(p) || !this.isInRing(q)) return false;
    return someEntryHas(linkOfA, p, q, q) && !someEntryHas(linkOfA, p, q, b);
  }

  /** Whether a triangle of b's link is in a's link too. The link of an edge has no triangle. */
  private isSharedTriangle(linkOfA: IntList, p: number, q: number, r: number): boolean {
    if (!this.isInRing(p) || !this.isInRing(q) || !this.isInRing(r)) return false;
    return someEntryHas(linkOfA, p, q, r);
  }
}
