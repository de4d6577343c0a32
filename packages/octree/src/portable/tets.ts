/*
 * Each octant fills the pyramids between its centre and its faces, with tets that depend on which
 * vertices its neighbours have put on those faces (Labelle 2007, figure 3.23).
 */
import { childOf, cornerAt, octantAcross } from './links.js';
import { FACE_RINGS, findCorners, vertexOnFace, type Grid } from './vertices.js';

/** The four kinds of tet, as `TetKind` names them. */
const BCC = 0;
const BISECTED = 1;
const QUADRISECTED = 2;
const HALF_PYRAMID = 3;

/** The tets of one octant of a grid. */
export interface OctantTets {
  grid: Grid;
  /** For each of up to 48 tets: the three vertices that follow the octant's centre, and its kind. */
  tets: Int32Array;
}

/** Writes a tet at index `at`, and returns the index after it. */
function listTet(
  list: OctantTets,
  at: number,
  b: number,
  c: number,
  d: number,
  kind: number,
): number {
  const { tets } = list;
  tets[at] = b;
  tets[at + 1] = c;
  tets[at + 2] = d;
  tets[at + 3] = kind;
  return at + 4;
}

/** Corner `k` of a face, where `k` may go round more than once. */
function ringCorner(face: number, k: number): number {
  return FACE_RINGS[4 * face + (k & 3)];
}

function ringVertex(list: OctantTets, face: number, k: number): number {
  return list.grid.corners[ringCorner(face, k)];
}

/** Whether two corners of a cube are the same or opposite. */
function isOnDiagonal(corner: number, other: number): boolean {
  return corner === other || corner === (other ^ 7);
}

/** With no neighbour of its size, the face is split by the diagonal that adjoins the parent's corner or centre, to match the larger octant's tets. */
function listHalfPyramids(list: OctantTets, start: number, octant: number, face: number): number {
  const { cells } = list.grid.links;
  const own = cornerAt(cells[3 * octant], cells[3 * octant + 1], cells[3 * octant + 2]);
  const k =
    isOnDiagonal(ringCorner(face, 0), own) || isOnDiagonal(ringCorner(face, 2), own) ? 0 : 1;
  const first = ringVertex(list, face, k);
  const far = ringVertex(list, face, k + 2);
  const at = listTet(list, start, first, ringVertex(list, face, k + 1), far, HALF_PYRAMID);
  return listTet(list, at, first, far, ringVertex(list, face, k + 3), HALF_PYRAMID);
}

/** Two octants of one size share a BCC tet for each edge of their face, which is bisected if the edge is split. */
function listBetweenCentres(
  list: OctantTets,
  start: number,
  octant: number,
  face: number,
  across: number,
): number {
  const isFinest = octant < list.grid.links.finest;
  let at = start;
  for (let k = 0; k < 4; k++) {
    const first = ringVertex(list, face, k);
    const second = ringVertex(list, face, k + 1);
    const midpoint = isFinest ? -1 : vertexOnFace(list.grid, octant, face, k, 1);
    if (midpoint < 0) {
      at = listTet(list, at, across, first, second, BCC);
    } else {
      at = listTet(list, at, across, first, midpoint, BISECTED);
      at = listTet(list, at, across, midpoint, second, BISECTED);
    }
  }
  return at;
}

/** A face with a vertex at its centre gets one tet for each whole edge, and two for each split one. */
function listSplitFace(
  list: OctantTets,
  start: number,
  octant: number,
  face: number,
  faceCentre: number,
): number {
  const { grid } = list;
  let at = start;
  for (let k = 0; k < 4; k++) {
    const first = ringVertex(list, face, k);
    const second = ringVertex(list, face, k + 1);
    const midpoint = vertexOnFace(grid, octant, face, k, 1);
    if (midpoint < 0) {
      at = listTet(list, at, faceCentre, first, second, BISECTED);
      continue;
    }
    // A child at a corner fills that corner itself.
    if (childOf(grid.links, octant, ringCorner(face, k)) < 0) {
      at = listTet(list, at, faceCentre, first, midpoint, QUADRISECTED);
    }
    if (childOf(grid.links, octant, ringCorner(face, k + 1)) < 0) {
      at = listTet(list, at, faceCentre, midpoint, second, QUADRISECTED);
    }
  }
  return at;
}

/** Lists the tets that fill what the children of an octant leave of it, and returns the index after the last. */
export function listOctantTets(list: OctantTets, octant: number): number {
  const { grid } = list;
  const isFinest = octant < grid.links.finest;
  findCorners(grid, octant);
  let at = 0;
  for (let face = 0; face < 6; face++) {
    const faceCentre = isFinest ? -1 : vertexOnFace(grid, octant, face, 0, 2);
    if (faceCentre >= 0) {
      at = listSplitFace(list, at, octant, face, faceCentre);
      continue;
    }
    const across = octantAcross(grid.links, octant, face);
    // The lower of two neighbours fills the space between their centres.
    if (across < 0) at = listHalfPyramids(list, at, octant, face);
    else if (face & 1) at = listBetweenCentres(list, at, octant, face, across);
  }
  return at;
}
