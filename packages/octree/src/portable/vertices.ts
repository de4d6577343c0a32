/*
 * The vertices of a background grid: the centres of the octants, then their corners. Each coarse octant has a table
 * of its 3×3×3 points, x fastest, which are the corners of its children. Balance puts a neighbour of its size wherever
 * one of them is shared, so a new vertex is written into the tables of the neighbours and never searched for.
 */
import { levelOf, placeOfRoot, sideOf, type Links } from './links.js';

/** A balanced octree with its vertices. */
export interface Grid {
  links: Links;
  /** x, y, z of each vertex, in halves of the finest width. */
  coordinates: Int32Array;
  /** Its one entry is the count of vertices. */
  count: Int32Array;
  /** For each coarse octant, one more than the vertex at each of its 27 points; 0 for none. */
  points: Int32Array;
  /** The same for the corners of the roots, in their box. */
  rootCorners: Int32Array;
  /** The vertices at the eight corners of the octant at hand. */
  corners: Int32Array;
}

/** For each face of a cube, its corners counter-clockwise from outside. */
// prettier-ignore
export const FACE_RINGS: readonly number[] = [0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6];

/** The sum of these for two corners of an octant is the point halfway between them. */
const HALF_POINTS: readonly number[] = [0, 1, 3, 4, 9, 10, 12, 13];

/** Adds the vertex that is x, y, z half widths from the lowest corner of an octant, and returns one more than it. */
function addGridVertex(grid: Grid, octant: number, x: number, y: number, z: number): number {
  const { links, coordinates, count } = grid;
  const level = levelOf(links, octant);
  const at = 3 * count[0];
  coordinates[at] = (2 * links.cells[3 * octant] + x) << level;
  coordinates[at + 1] = (2 * links.cells[3 * octant + 1] + y) << level;
  coordinates[at + 2] = (2 * links.cells[3 * octant + 2] + z) << level;
  count[0] += 1;
  return count[0];
}

function setPoint(grid: Grid, octant: number, point: number, entry: number): void {
  if (octant >= 0) grid.points[27 * (octant - grid.links.finest) + point] = entry;
}

/** Adds a vertex in the middle of a face or an edge of a coarse octant, for it and for the others that meet there. */
function addSharedPoint(grid: Grid, octant: number, point: number): void {
  const entry = addGridVertex(grid, octant, point % 3, ((point / 3) | 0) % 3, (point / 9) | 0);
  setPoint(grid, octant, point, entry);
  let beside = -1;
  let pointBeside = 0;
  let weight = 1;
  for (let axis = 0; axis < 3; axis++, weight *= 3) {
    const along = ((point / weight) | 0) % 3;
    if (along === 1) continue;
    const face = 2 * axis + (along >> 1);
    const mirror = 2 * (1 - along) * weight;
    // An edge lies on two faces, and its fourth octant is across both.
    if (beside >= 0) setPoint(grid, sideOf(grid.links, beside, face), pointBeside + mirror, entry);
    beside = sideOf(grid.links, octant, face);
    pointBeside = point + mirror;
    setPoint(grid, beside, pointBeside, entry);
  }
}

function rootCorner(grid: Grid, root: number, corner: number): number {
  const { links, rootCorners } = grid;
  const { cells } = links;
  const x = corner & 1;
  const y = (corner >> 1) & 1;
  const z = corner >> 2;
  const place = placeOfRoot(
    links,
    cells[3 * root] + x,
    cells[3 * root + 1] + y,
    cells[3 * root + 2] + z,
    1,
  );
  if (rootCorners[place] === 0) rootCorners[place] = addGridVertex(grid, root, 2 * x, 2 * y, 2 * z);
  return rootCorners[place] - 1;
}

/** Where the lowest corner of an octant that is no root is among the points of its parent. */
function placeOfLowest(links: Links, octant: number): number {
  const link = links.parents[octant];
  return 27 * ((link >> 3) - links.finest) + HALF_POINTS[link & 7];
}

/** Gives a corner of an octant its vertex, if it has none, and returns that. */
function addCorner(grid: Grid, octant: number, corner: number): number {
  const { links, points } = grid;
  if (octant >= links.firstRoot) return rootCorner(grid, octant, corner);
  const parent = links.parents[octant] >> 3;
  const own = links.parents[octant] & 7;
  const at = placeOfLowest(links, octant) + HALF_POINTS[corner];
  if (points[at] > 0) return points[at] - 1;
  if (corner === own) {
    // It is a corner of the parent too.
    points[at] = 1 + addCorner(grid, parent, corner);
  } else if (corner === (own ^ 7)) {
    // It is the centre of the parent.
    points[at] = 1 + parent;
  } else {
    addSharedPoint(grid, parent, HALF_POINTS[own] + HALF_POINTS[corner]);
  }
  return points[at] - 1;
}

/** Writes the vertices at the corners of an octant to `grid.corners`, and adds those that are new. */
export function findCorners(grid: Grid, octant: number): void {
  const { links, points, corners } = grid;
  const lowest = octant < links.firstRoot ? placeOfLowest(links, octant) : -1;
  for (let corner = 0; corner < 8; corner++) {
    const known = lowest < 0 ? 0 : points[lowest + HALF_POINTS[corner]];
    corners[corner] = known > 0 ? known - 1 : addCorner(grid, octant, corner);
  }
}

/** The point of an octant between corner `k` of a face and the one `step` further round: the middle of an edge, or of the face. */
function pointOnFace(face: number, k: number, step: number): number {
  return (
    HALF_POINTS[FACE_RINGS[4 * face + k]] + HALF_POINTS[FACE_RINGS[4 * face + ((k + step) & 3)]]
  );
}

/** The vertex at that point of a coarse octant, or -1. */
export function vertexOnFace(
  grid: Grid,
  octant: number,
  face: number,
  k: number,
  step: number,
): number {
  return grid.points[27 * (octant - grid.links.finest) + pointOnFace(face, k, step)] - 1;
}

export function addCentres(grid: Grid, from: number, to: number): number {
  for (let octant = from; octant < to; octant++) addGridVertex(grid, octant, 1, 1, 1);
  return 0;
}

export function addCorners(grid: Grid, from: number, to: number): number {
  for (let octant = from; octant < to; octant++) findCorners(grid, octant);
  return 0;
}

/**
 * Figure 3.23 leaves one case out. On the outer boundary there is no neighbour for balance to create, so a face there
 * with a split edge gets a vertex of its own at its centre. The range is of face 0 of each coarse octant, then face 1, and so on.
 */
export function addOuterFaceCentres(grid: Grid, from: number, to: number): number {
  const { links } = grid;
  const coarse = links.levelStarts[links.rootLevel + 1] - links.finest;
  for (let n = from; n < to; n++) {
    const face = (n / coarse) | 0;
    const octant = links.finest + n - face * coarse;
    if (sideOf(links, octant, face) >= 0) continue;
    for (let k = 0; k < 4 && vertexOnFace(grid, octant, face, 0, 2) < 0; k++) {
      if (vertexOnFace(grid, octant, face, k, 1) >= 0) {
        addSharedPoint(grid, octant, pointOnFace(face, 0, 2));
      }
    }
  }
  return 0;
}
