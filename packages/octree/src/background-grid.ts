import type { TetMesh } from '@tetkit/core';
import { compactPoints, Growable } from '@tetkit/core/internal';
import type { Octree } from './octree.js';
import { VertexMap } from './vertex-map.js';

/** The four kinds of tet in a background grid (Labelle 2007, section 3.5.1). */
export const TetKind = { bcc: 0, bisected: 1, quadrisected: 2, halfPyramid: 3 } as const;

/** A tet mesh of an octree's box. Its dihedral angles are all within 45°–120°. */
export interface BackgroundGrid extends TetMesh {
  /** The {@link TetKind} of each tet. */
  kinds: Uint8Array;
}

/** Takes a positive tet. */
export type TetVisitor = (a: number, b: number, c: number, d: number, kind: number) => void;

/** For each face of a cube, its corners counter-clockwise from outside; bits 0, 1, 2 of a corner are its x, y, z. */
const FACES = [0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6];

/** The algorithm of figure 3.23. Vertices have whole coordinates, in halves of the finest width. */
export class GridWalker {
  /** The centres of the octants, level by level, then all other vertices. */
  readonly vertices: VertexMap;
  private readonly levels: Int32Array[];
  /** The vertices at the eight corners of each octant. */
  private readonly corners: Int32Array;
  /** Half the width, then the centre, of the octant at hand. */
  private half = 0;
  private x = 0;
  private y = 0;
  private z = 0;
  /** A bit for each corner at which it has a child. */
  private children = 0;
  private readonly ring = new Int32Array(4);
  private readonly midpoints = new Int32Array(4);

  constructor({ levels }: Octree) {
    this.levels = levels;
    const octants = levels.reduce((sum, level) => sum + level.length / 3, 0);
    const vertices = (this.vertices = new VertexMap(2.5 * octants));
    const corners = (this.corners = new Int32Array(8 * octants));
    levels.forEach((cells, level) => {
      for (let at = 0; at < cells.length; at += 3) {
        vertices.add(
          (2 * cells[at] + 1) << level,
          (2 * cells[at + 1] + 1) << level,
          (2 * cells[at + 2] + 1) << level,
        );
      }
    });
    let filled = 0;
    levels.forEach((cells, level) => {
      for (let at = 0; at < cells.length; at += 3) {
        for (let n = 0; n < 8; n++) {
          corners[filled++] = vertices.add(
            (cells[at] + (n & 1)) << (level + 1),
            (cells[at + 1] + ((n >> 1) & 1)) << (level + 1),
            (cells[at + 2] + (n >> 2)) << (level + 1),
          );
        }
      }
    });
    this.centreSplitOuterFaces();
  }

  /**
   * The figure leaves one case out. On the outer boundary there is no neighbour for balance to
   * create, so a face there with a split edge gets a vertex of its own at its centre.
   */
  private centreSplitOuterFaces(): void {
    const { levels } = this;
    const roots = levels[levels.length - 1];
    for (let face = 0; face < 6; face++) {
      const axis = face >> 1;
      const upper = face & 1;
      const last = roots.reduce(
        (end, index, at) =>
          at % 3 === axis ? (upper ? Math.max : Math.min)(end, index + upper) : end,
        roots[axis],
      );
      for (let level = 1; level < levels.length; level++) {
        const cells = levels[level];
        const side = last << (levels.length - 1 - level);
        for (let at = 0; at < cells.length; at += 3) {
          if (cells[at + axis] + upper !== side) continue;
          this.moveTo(level, at);
          if (
            ![0, 1, 2, 3].some(
              (k) =>
                this.toward(FACES[4 * face + k], FACES[4 * face + ((k + 1) & 3)], this.half) >= 0,
            )
          ) {
            continue;
          }
          const [x, y, z] = [this.x, this.y, this.z].with(axis, side << (level + 1));
          this.vertices.add(x, y, z);
        }
      }
    }
  }

  private moveTo(level: number, at: number): void {
    const cells = this.levels[level];
    this.half = 1 << level;
    this.x = (2 * cells[at] + 1) << level;
    this.y = (2 * cells[at + 1] + 1) << level;
    this.z = (2 * cells[at + 2] + 1) << level;
  }

  /** Visits, once each, the tets of the octants that `wanted` picks by their centre vertex. A tet's first vertex is such a centre. */
  walk(visit: TetVisitor, wanted: (centre: number) => boolean = () => true): void {
    let centre = 0;
    this.levels.forEach((cells, level) => {
      for (let at = 0; at < cells.length; at += 3, centre++) {
        if (!wanted(centre)) continue;
        this.moveTo(level, at);
        this.children = 0;
        for (let n = 0; n < 8 && level > 0; n++) {
          if (this.toward(n, n, this.half >> 1) >= 0) this.children |= 1 << n;
        }
        if (this.children === 0xff) continue;
        for (let face = 0; face < 6; face++) {
          if (level > 0) this.fillFace(centre, face, visit);
          else this.fillFinestFace(centre, face, visit);
        }
      }
    });
  }

  /** The vertex at `step` from the centre towards a corner, or towards the middle of two corners; or -1. */
  private toward(p: number, q: number, step: number): number {
    const dx = (p & 1) + (q & 1) - 1;
    const dy = ((p >> 1) & 1) + ((q >> 1) & 1) - 1;
    const dz = (p >> 2) + (q >> 2) - 1;
    return this.vertices.find(this.x + step * dx, this.y + step * dy, this.z + step * dz);
  }

  /** No finer octant can split a face of the finest level, which is where most faces are. */
  private fillFinestFace(c: number, face: number, visit: TetVisitor): void {
    const { corners, ring } = this;
    const step = face & 1 ? 2 : -2;
    const axis = face >> 1;
    const at = 4 * face;
    const across = this.vertices.find(
      this.x + (axis === 0 ? step : 0),
      this.y + (axis === 1 ? step : 0),
      this.z + (axis === 2 ? step : 0),
    );
    if (across >= 0 && step < 0) return;
    for (let k = 0; k < 4; k++) ring[k] = corners[8 * c + FACES[at + k]];
    if (across < 0) return this.fillHalfPyramids(c, at, visit);
    for (let k = 0; k < 4; k++) visit(c, across, ring[k], ring[(k + 1) & 3], TetKind.bcc);
  }

  /** Fills the pyramid between the centre `c` and one face. */
  private fillFace(c: number, face: number, visit: TetVisitor): void {
    const { half, ring, midpoints } = this;
    const at = 4 * face;
    for (let k = 0; k < 4; k++) {
      ring[k] = this.corners[8 * c + FACES[at + k]];
      midpoints[k] = this.toward(FACES[at + k], FACES[at + ((k + 1) & 3)], half);
    }
    const d = this.toward(FACES[at], FACES[at + 2], half);
    if (d < 0) {
      const across = this.toward(FACES[at], FACES[at + 2], 2 * half);
      if (across >= 0) return face & 1 ? this.fillBetweenCentres(c, across, visit) : undefined;
      return this.fillHalfPyramids(c, at, visit);
    }
    for (let k = 0; k < 4; k++) {
      const next = (k + 1) & 3;
      const m = midpoints[k];
      if (m < 0) {
        visit(c, d, ring[k], ring[next], TetKind.bisected);
        continue;
      }
      // A child at a corner fills that corner itself.
      if (!((this.children >> FACES[at + k]) & 1)) visit(c, d, ring[k], m, TetKind.quadrisected);
      if (!((this.children >> FACES[at + next]) & 1)) {
        visit(c, d, m, ring[next], TetKind.quadrisected);
      }
    }
  }

  private fillBetweenCentres(c: number, across: number, visit: TetVisitor): void {
    const { ring, midpoints } = this;
    for (let k = 0; k < 4; k++) {
      const p = ring[k];
      const q = ring[(k + 1) & 3];
      const m = midpoints[k];
      if (m < 0) {
        visit(c, across, p, q, TetKind.bcc);
      } else {
        visit(c, across, p, m, TetKind.bisected);
        visit(c, across, m, q, TetKind.bisected);
      }
    }
  }

  /** The diagonal adjoins the parent's corner or centre, to match the larger octant's tets. */
  private fillHalfPyramids(c: number, at: number, visit: TetVisitor): void {
    const { ring, half } = this;
    const width = 2 * half;
    const outer = (this.x & width ? 1 : 0) + (this.y & width ? 2 : 0) + (this.z & width ? 4 : 0);
    const differing = FACES[at] ^ outer;
    const otherDiffering = FACES[at + 2] ^ outer;
    const k =
      differing === 0 || differing === 7 || otherDiffering === 0 || otherDiffering === 7 ? 0 : 1;
    visit(c, ring[k], ring[k + 1], ring[k + 2], TetKind.halfPyramid);
    visit(c, ring[k], ring[k + 2], ring[(k + 3) & 3], TetKind.halfPyramid);
  }
}

/** Fills the box of a balanced octree with tets that grade as its octants do. */
export function backgroundGrid(octree: Octree): BackgroundGrid {
  const walker = new GridWalker(octree);
  const tets = new Growable(Int32Array);
  const kinds = new Growable(Uint8Array);
  walker.walk((a, b, c, d, kind) => {
    tets.push(a);
    tets.push3(b, c, d);
    kinds.push(kind);
  });
  const { keys, size } = walker.vertices;
  const all = Float64Array.from(
    keys.subarray(0, 3 * size),
    (n, at) => octree.origin[at % 3] + (octree.size / 2) * n,
  );
  const { points, indices } = compactPoints({ points: all }, tets.finish());
  return { points, tets: indices, kinds: kinds.finish() };
}
