import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import type { Scaffold } from './scaffold.js';

/** What flips are to clear the way for. */
export interface Goal {
  isCrossedByEdge: (p: number, q: number) => boolean;
  isCrossedByFace: (p: number, q: number, r: number) => boolean;
  /** The vertices of each edge and face of the mesh that is in its way. */
  obstacles: () => number[][];
}

/** A missing edge or triangle. It appears in the mesh once nothing crosses it. */
export class Target implements Goal {
  private readonly scaffold: Scaffold;
  private readonly a: number;
  private readonly b: number;
  private readonly c: number;
  private readonly members: ReadonlySet<number> | undefined;

  /**
   * @param c - The third corner of a triangle, whose edges must be in the mesh; -1 for an edge.
   * @param members - The vertices that count as on the triangle, if it may have more than its corners.
   */
  constructor(scaffold: Scaffold, a: number, b: number, c = -1, members?: ReadonlySet<number>) {
    this.scaffold = scaffold;
    this.a = a;
    this.b = b;
    this.c = c;
    this.members = members;
  }

  isCrossedByEdge(p: number, q: number): boolean {
    const { a, b, c, members } = this;
    const { contacts } = this.scaffold;
    if (c < 0) return contacts.cross(a, b, p, q);
    return contacts.pierces(p, q, a, b, c) && !members?.has(p) && !members?.has(q);
  }

  /** A triangle is only ever blocked by edges, so no face counts for it. */
  isCrossedByFace(p: number, q: number, r: number): boolean {
    return this.c < 0 && this.scaffold.contacts.pierces(this.a, this.b, p, q, r);
  }

  /** The vertices of each edge and face that crosses it, in the order in which they are reached from its first corner. */
  obstacles(): number[][] {
    const { mesh } = this.scaffold;
    const found: number[][] = [];
    const reached = new Set(this.firstTets());
    const done = new Set<number>();
    const crossingEdges = new Set<number>();
    // A set's loop also visits what is added on the way.
    for (const t of reached) {
      done.add(t);
      for (let e = 0; e < 6; e++) {
        const p = mesh.tets[4 * t + EDGE_STARTS[e]];
        const q = mesh.tets[4 * t + EDGE_ENDS[e]];
        const edge = Math.min(p, q) * mesh.vertexCount + Math.max(p, q);
        if (!crossingEdges.has(edge)) {
          if (!this.isCrossedByEdge(p, q)) continue;
          crossingEdges.add(edge);
          found.push([p, q]);
        }
        for (let h = 4 * t; h < 4 * t + 4; h++) {
          if (mesh.tets[h] !== p && mesh.tets[h] !== q) reached.add(mesh.opposite[h] >> 2);
        }
      }
      for (let h = 4 * t; h < 4 * t + 4; h++) {
        if (done.has(mesh.opposite[h] >> 2)) continue;
        const p = mesh.faceVertex(h, 0);
        const q = mesh.faceVertex(h, 1);
        const r = mesh.faceVertex(h, 2);
        if (!this.isCrossedByFace(p, q, r)) continue;
        found.push([p, q, r]);
        reached.add(mesh.opposite[h] >> 2);
      }
    }
    return found;
  }

  /** The tets by which it may leave its first corner, or a triangle its first edge. */
  private firstTets(): number[] {
    const { scaffold, a, b, c } = this;
    if (this.members) {
      return [...this.members].flatMap((v) => {
        const { data, length } = scaffold.mesh.star(v, scaffold.star);
        return Array.from(data.subarray(0, length), (face) => face >> 2);
      });
    }
    if (c >= 0) return scaffold.ringOf(a, b)?.faces.map((face) => face >> 2) ?? [];
    const { mesh, contacts } = scaffold;
    const { data, length } = mesh.star(a, scaffold.star);
    for (let n = 0; n < length; n++) {
      const p = mesh.faceVertex(data[n], 0);
      const q = mesh.faceVertex(data[n], 1);
      const r = mesh.faceVertex(data[n], 2);
      if (contacts.side(a, p, q, b) < 0 || contacts.side(a, q, r, b) < 0) continue;
      if (contacts.side(a, r, p, b) >= 0) return [data[n] >> 2];
    }
    return [];
  }
}
