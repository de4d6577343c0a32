import { orient } from '@tetkit/core';

/** The first four vertices of the box's corners, at these offsets, span a tet. So no plane holds them all. */
const SPANNING_CORNERS = [0, 1, 2, 4];

/** Exact tests of how segments and triangles meet. All are strict: what only touches does not cross. */
export class Contacts {
  private readonly mesh: { readonly points: Float64Array };
  private readonly firstCorner: number;

  /** @param firstCorner - The first of the eight corners of a box, which stand in for a direction in tests within a plane. */
  constructor(mesh: { readonly points: Float64Array }, firstCorner: number) {
    this.mesh = mesh;
    this.firstCorner = firstCorner;
  }

  /** The side of the plane `abc` that `d` is on: 1, -1 or 0. */
  side(a: number, b: number, c: number, d: number): number {
    return Math.sign(orient(this.mesh.points, a, b, c, d));
  }

  /** Whether the segment `ab` passes through the inside of the triangle `pqr`, from one side to the other. */
  pierces(a: number, b: number, p: number, q: number, r: number): boolean {
    if (a === p || a === q || a === r || b === p || b === q || b === r) return false;
    const first = this.side(p, q, r, a);
    if (first === 0 || this.side(p, q, r, b) !== -first) return false;
    const turn = this.side(a, b, p, q);
    return turn !== 0 && this.side(a, b, q, r) === turn && this.side(a, b, r, p) === turn;
  }

  /** Whether two segments cross at a point inside both. */
  cross(a: number, b: number, p: number, q: number): boolean {
    if (a === p || a === q || b === p || b === q || this.side(a, b, p, q) !== 0) return false;
    const off = this.pointOff(a, b, p);
    if (off < 0 || this.side(a, b, off, p) !== -this.side(a, b, off, q)) return false;
    return this.side(p, q, off, a) * this.side(p, q, off, b) < 0;
  }

  /** Whether vertex `v` lies in the triangle `pqr` or on its sides, and is none of its corners. */
  touches(v: number, p: number, q: number, r: number): boolean {
    if (v === p || v === q || v === r || this.side(p, q, r, v) !== 0) return false;
    const off = this.pointOff(p, q, r);
    if (off < 0) return false;
    const outward = -this.side(p, q, r, off);
    return (
      this.side(p, q, v, off) !== outward &&
      this.side(q, r, v, off) !== outward &&
      this.side(r, p, v, off) !== outward
    );
  }

  /** A vertex that is not in the plane of three others, or -1 if those are in a line. */
  pointOff(a: number, b: number, c: number): number {
    for (const offset of SPANNING_CORNERS) {
      if (this.side(a, b, c, this.firstCorner + offset) !== 0) return this.firstCorner + offset;
    }
    return -1;
  }
}
