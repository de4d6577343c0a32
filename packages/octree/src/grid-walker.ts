import type { Octree } from './octree.js';
import { VertexMap } from './vertex-map.js';

/** The four kinds of tet in a background grid (Labelle 2007, section 3.5.1). */
export const TetKind = { bcc: 0, bisected: 1, quadrisected: 2, halfPyramid: 3 } as const;

/** Takes the vertices of a positive tet, and its {@link TetKind}. */
export type TetVisitor = (a: number, b: number, c: number, d: number, kind: number) => void;

/**
 * For each face of a cube, its corners counter-clockwise from outside. Bits 0, 1, 2 of a corner are
 * its x, y, z. Face `2 axis` is the lower one along that axis, and the next is the upper one.
 */
const FACES = [0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6];

/** An octant has its centre and, since neighbours share them, one or two corners. The map grows if that is too few. */
const VERTICES_PER_OCTANT = 2.5;

const ALL_CHILDREN = 0xff;

/** The coordinate, in root widths, of the side of the roots' box that a face of a cube points to. */
function outerSide(roots: Int32Array, face: number): number {
  const axis = face >> 1;
  let side = roots[axis];
  for (let at = axis; at < roots.length; at += 3) {
    side = face & 1 ? Math.max(side, roots[at] + 1) : Math.min(side, roots[at]);
  }
  return side;
}

/** Whether two corners of a cube are the same or opposite. */
function isOnDiagonal(corner: number, other: number): boolean {
  return corner === other || corner === (other ^ 7);
}

/**
 * Visits the tets of {@link backgroundGrid} without storing them, for a mesher that keeps only some.
 * Each octant fills the pyramids between its centre and its faces, with tets that depend on which
 * vertices its neighbours have put on those faces (Labelle 2007, figure 3.23).
 *
 * @example
 * ```ts
 * import { backgroundGrid, buildOctree, GridWalker } from '@tetkit/octree';
 *
 * const tree = buildOctree([0, 0, 0, 1, 1, 1], 0.5);
 * let tets = 0;
 * new GridWalker(tree).walk(() => void tets++);
 * console.log(tets === backgroundGrid(tree).tets.length / 4); // true
 * ```
 */
export class GridWalker {
  /**
   * x, y, z of each vertex, in halves of the finest width from the octree's origin. The centres of
   * the octants come first, level by level. Some vertices belong to no tet.
   */
  readonly coordinates: Int32Array;
  private readonly vertices: VertexMap;
  private readonly levels: Int32Array[];
  /** The vertices at the eight corners of each octant. */
  private readonly corners: Int32Array;
  /** Half the width of the octant at hand. */
  private half = 0;
  /** The coordinates of its centre. */
  private x = 0;
  private y = 0;
  private z = 0;
  /** The vertices at the corners of the face at hand. */
  private readonly ring = new Int32Array(4);
  /** The vertex in the middle of each edge of that face, or -1. */
  private readonly midpoints = new Int32Array(4);

  /** Numbers the vertices of a balanced octree. */
  constructor(octree: Octree) {
    const octants = octree.levels.reduce((sum, level) => sum + level.length / 3, 0);
    this.levels = octree.levels;
    this.vertices = new VertexMap(VERTICES_PER_OCTANT * octants);
    this.corners = new Int32Array(8 * octants);
    this.addCentres();
    this.addCorners();
    for (let face = 0; face < 6; face++) this.addOuterFaceCentres(face);
    this.coordinates = this.vertices.keys.subarray(0, 3 * this.vertices.size);
  }

  /** Visits, once each, the tets of the octants that `isWanted` picks by their centre vertex. A tet's first vertex is such a centre. */
  walk(visit: TetVisitor, isWanted: (centre: number) => boolean = () => true): void {
    let centre = 0;
    for (let level = 0; level < this.levels.length; level++) {
      const octants = this.levels[level];
      for (let at = 0; at < octants.length; at += 3, centre++) {
        if (!isWanted(centre)) continue;
        this.moveTo(level, at);
        if (level > 0) this.fillOctant(centre, visit);
        else for (let face = 0; face < 6; face++) this.fillFinestFace(centre, face, visit);
      }
    }
  }

  private addCentres(): void {
    for (let level = 0; level < this.levels.length; level++) {
      const octants = this.levels[level];
      for (let at = 0; at < octants.length; at += 3) {
        this.moveTo(level, at);
        this.vertices.add(this.x, this.y, this.z);
      }
    }
  }

  private addCorners(): void {
    const { corners, vertices } = this;
    let filled = 0;
    for (let level = 0; level < this.levels.length; level++) {
      const octants = this.levels[level];
      for (let at = 0; at < octants.length; at += 3) {
        for (let corner = 0; corner < 8; corner++) {
          corners[filled++] = vertices.add(
            (octants[at] + (corner & 1)) << (level + 1),
            (octants[at + 1] + ((corner >> 1) & 1)) << (level + 1),
            (octants[at + 2] + (corner >> 2)) << (level + 1),
          );
        }
      }
    }
  }

  /**
   * The figure leaves one case out. On the outer boundary there is no neighbour for balance to
   * create, so a face there with a split edge gets a vertex of its own at its centre.
   */
  private addOuterFaceCentres(face: number): void {
    const { levels } = this;
    const rootLevel = levels.length - 1;
    const axis = face >> 1;
    const sideOfRoots = outerSide(levels[rootLevel], face);
    for (let level = 1; level <= rootLevel; level++) {
      const octants = levels[level];
      const side = sideOfRoots << (rootLevel - level);
      for (let at = 0; at < octants.length; at += 3) {
        if (octants[at + axis] + (face & 1) !== side) continue;
        this.moveTo(level, at);
        this.findMidpoints(face);
        if (this.midpoints.every((vertex) => vertex < 0)) continue;
        const [x, y, z] = [this.x, this.y, this.z].with(axis, side << (level + 1));
        this.vertices.add(x, y, z);
      }
    }
  }

  private moveTo(level: number, at: number): void {
    const octants = this.levels[level];
    this.half = 1 << level;
    this.x = (2 * octants[at] + 1) << level;
    this.y = (2 * octants[at + 1] + 1) << level;
    this.z = (2 * octants[at + 2] + 1) << level;
  }

  /** The vertex at `step` from the centre towards the middle of corners `p` and `q`, which may be the same; or -1. */
  private toward(p: number, q: number, step: number): number {
    const dx = (p & 1) + (q & 1) - 1;
    const dy = ((p >> 1) & 1) + ((q >> 1) & 1) - 1;
    const dz = (p >> 2) + (q >> 2) - 1;
    return this.vertices.find(this.x + step * dx, this.y + step * dy, this.z + step * dz);
  }

  private findRing(centre: number, face: number): void {
    const { corners, ring } = this;
    for (let k = 0; k < 4; k++) ring[k] = corners[8 * centre + FACES[4 * face + k]];
  }

  private findMidpoints(face: number): void {
    const at = 4 * face;
    for (let k = 0; k < 4; k++) {
      this.midpoints[k] = this.toward(FACES[at + k], FACES[at + ((k + 1) & 3)], this.half);
    }
  }

  /** No finer octant can split a face of the finest level. Most faces are there, so they skip the search for midpoints. */
  private fillFinestFace(centre: number, face: number, visit: TetVisitor): void {
    const { ring } = this;
    const step = face & 1 ? 2 : -2;
    const axis = face >> 1;
    const across = this.vertices.find(
      this.x + (axis === 0 ? step : 0),
      this.y + (axis === 1 ? step : 0),
      this.z + (axis === 2 ? step : 0),
    );
    // The lower of two neighbours fills the space between their centres.
    if (across >= 0 && step < 0) return;
    this.findRing(centre, face);
    if (across < 0) this.fillHalfPyramids(centre, face, visit);
    else for (let k = 0; k < 4; k++) visit(centre, across, ring[k], ring[(k + 1) & 3], TetKind.bcc);
  }

  /** Fills what the children of the octant at hand leave of it. */
  private fillOctant(centre: number, visit: TetVisitor): void {
    let children = 0;
    for (let corner = 0; corner < 8; corner++) {
      if (this.toward(corner, corner, this.half >> 1) >= 0) children |= 1 << corner;
    }
    if (children === ALL_CHILDREN) return;
    for (let face = 0; face < 6; face++) this.fillFace(centre, face, children, visit);
  }

  /** Fills the pyramid between the centre and one face. `children` has a bit for each corner that has a child. */
  private fillFace(centre: number, face: number, children: number, visit: TetVisitor): void {
    this.findRing(centre, face);
    const corner = FACES[4 * face];
    const opposite = FACES[4 * face + 2];
    const faceCentre = this.toward(corner, opposite, this.half);
    if (faceCentre >= 0) {
      this.fillSplitFace(centre, faceCentre, face, children, visit);
      return;
    }
    const across = this.toward(corner, opposite, 2 * this.half);
    if (across < 0) this.fillHalfPyramids(centre, face, visit);
    else if (face & 1) this.fillBetweenCentres(centre, across, face, visit);
  }

  /** A face with a vertex at its centre gets one tet for each whole edge, and two for each split one. */
  private fillSplitFace(
    centre: number,
    faceCentre: number,
    face: number,
    children: number,
    visit: TetVisitor,
  ): void {
    const { ring, midpoints } = this;
    this.findMidpoints(face);
    for (let k = 0; k < 4; k++) {
      const next = (k + 1) & 3;
      const midpoint = midpoints[k];
      if (midpoint < 0) {
        visit(centre, faceCentre, ring[k], ring[next], TetKind.bisected);
        continue;
      }
      // A child at a corner fills that corner itself.
      if (!((children >> FACES[4 * face + k]) & 1)) {
        visit(centre, faceCentre, ring[k], midpoint, TetKind.quadrisected);
      }
      if (!((children >> FACES[4 * face + next]) & 1)) {
        visit(centre, faceCentre, midpoint, ring[next], TetKind.quadrisected);
      }
    }
  }

  /** Two octants of one size share a BCC tet for each edge of their face, which is bisected if the edge is split. */
  private fillBetweenCentres(
    centre: number,
    across: number,
    face: number,
    visit: TetVisitor,
  ): void {
    const { ring, midpoints } = this;
    this.findMidpoints(face);
    for (let k = 0; k < 4; k++) {
      const start = ring[k];
      const end = ring[(k + 1) & 3];
      const midpoint = midpoints[k];
      if (midpoint < 0) {
        visit(centre, across, start, end, TetKind.bcc);
      } else {
        visit(centre, across, start, midpoint, TetKind.bisected);
        visit(centre, across, midpoint, end, TetKind.bisected);
      }
    }
  }

  /** With no neighbour of its size, the face is split by the diagonal that adjoins the parent's corner or centre, to match the larger octant's tets. */
  private fillHalfPyramids(centre: number, face: number, visit: TetVisitor): void {
    const { ring } = this;
    const width = 2 * this.half;
    const parentCorner =
      (this.x & width ? 1 : 0) + (this.y & width ? 2 : 0) + (this.z & width ? 4 : 0);
    const startsAtFirst =
      isOnDiagonal(FACES[4 * face], parentCorner) ||
      isOnDiagonal(FACES[4 * face + 2], parentCorner);
    const k = startsAtFirst ? 0 : 1;
    visit(centre, ring[k], ring[k + 1], ring[k + 2], TetKind.halfPyramid);
    visit(centre, ring[k], ring[k + 2], ring[(k + 3) & 3], TetKind.halfPyramid);
  }
}
