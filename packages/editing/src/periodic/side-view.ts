import { IntList } from '@tetkit/core';
import { VertexKind } from '../constraints/constraints.js';
import type { Editor } from '../editor.js';
import { Star } from '../star.js';
import type { CellSides } from './cell-sides.js';

/** An edge or a triangle, by its vertices. */
export type Simplex = readonly number[];

/** What meets a side at an edge: nothing, a patch or a curve, another material, or the empty space or another side. */
export const Border = { none: 0, patch: 1, material: 2, rim: 3 } as const;

/** The triangles of a cell's sides as they now are, seen as plane meshes. A `side` is a set of one, as in {@link CellSides}. */
export class SideView {
  readonly editor: Editor;
  readonly sides: CellSides;
  private readonly star: Star;

  constructor(editor: Editor, sides: CellSides) {
    this.editor = editor;
    this.sides = sides;
    this.star = new Star(editor);
  }

  /** A copy of a vertex's coordinates. */
  place(v: number): Float64Array {
    return this.editor.mesh.points.slice(3 * v, 3 * v + 3);
  }

  /** The triangles at a vertex in some sides, each starting with it, and then with its tag. */
  fan(v: number, inSides: number): Simplex[] {
    const faces: Simplex[] = [];
    const { data, length } = this.star.gather(v).walls;
    for (let at = 0; at < length; at += 4) {
      if (this.sides.ofTag(data[at + 3]) & inSides) {
        faces.push([v, data[at + 1], data[at + 2], data[at + 3]]);
      }
    }
    return faces;
  }

  /** The sides that have a triangle at a vertex. */
  sidesAt(v: number): number {
    return this.fan(v, ~0).reduce((all, face) => all | this.sides.ofTag(face[3]), 0);
  }

  neighbours(v: number, inSides: number): number[] {
    return [...new Set(this.fan(v, inSides).flatMap(([, b, c]) => [b, c]))];
  }

  /** The third vertices of the triangles at an edge. There are none if the side lacks it. */
  apexes(a: number, b: number, side: number): number[] {
    const faces = this.fan(a, side).filter(([, p, q]) => p === b || q === b);
    return faces.map(([, p, q]) => (p === b ? q : p));
  }

  /** The {@link Border} at each edge from a vertex within some sides that is one, by its other end. */
  borders(v: number, inSides: number): Map<number, number> {
    const found = new Map<number, number>();
    if (this.editor.constraints.kinds[v] < VertexKind.onCurve) return found;
    const fan = this.fan(v, inSides);
    const { walls, along } = this.star;
    for (const end of along.data.subarray(0, along.length)) {
      const own = fan.filter((face) => face[1] === end || face[2] === end);
      if (own.length === 0) continue;
      let count = 0;
      for (let at = 0; at < walls.length; at += 4) {
        if (walls.data[at + 1] === end || walls.data[at + 2] === end) count++;
      }
      const isRim = own.length === 1 || this.sides.ofTag(own[0][3]) !== this.sides.ofTag(own[1][3]);
      const within = count > 2 ? Border.material : Border.patch;
      found.set(end, isRim ? Border.rim : within);
    }
    return found;
  }

  /** A half-face on three vertices that make a face. */
  halfFace(a: number, b: number, c: number): number {
    const { mesh } = this.editor;
    const [faces, apexes] = [new IntList(), new IntList()];
    mesh.ring(this.editor.findEdge(a, b), a, b, faces, apexes);
    return faces.data[apexes.indexOf(c)];
  }

  /** The weights of a triangle's corners at a point of its side. */
  weights(axis: number, [a, b, c]: Simplex, point: Float64Array): number[] {
    const area = this.turn(axis, a, b, c);
    return [
      this.turn(axis, b, c, point),
      this.turn(axis, c, a, point),
      this.turn(axis, a, b, point),
    ].map((part) => part / area);
  }

  isBorder(a: number, b: number): boolean {
    return this.editor.constraints.creaseOf(a, b) > 0;
  }

  /** Twice the area of a triangle as seen along an axis; its sign tells the way that it turns. */
  turn(axis: number, a: number, b: number, c: number | Float64Array): number {
    const { points } = this.editor.mesh;
    const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
    const apex = typeof c === 'number' ? this.place(c) : c;
    const [x, y] = [points[3 * a + i], points[3 * a + j]];
    return (points[3 * b + i] - x) * (apex[j] - y) - (points[3 * b + j] - y) * (apex[i] - x);
  }
}

export function distance(p: Float64Array, q: Float64Array): number {
  const [x, y, z] = [p[0] - q[0], p[1] - q[1], p[2] - q[2]];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The point that is a share of the way from `p` to `q`. A coordinate that they have in common keeps its bits. */
export function between(p: Float64Array, q: Float64Array, share: number): Float64Array {
  return p.map((x, k) => x + share * (q[k] - x));
}

/** The share of the way from `p` to `q` at which that segment is nearest to a point. */
export function shareNearest(p: Float64Array, q: Float64Array, point: Float64Array): number {
  const along = p.reduce((sum, x, k) => sum + (q[k] - x) * (point[k] - x), 0);
  const length = distance(p, q);
  return Math.max(0, Math.min(1, along / (length * length)));
}

export function distanceToSegment(p: Float64Array, q: Float64Array, point: Float64Array): number {
  return distance(between(p, q, shareNearest(p, q, point)), point);
}
