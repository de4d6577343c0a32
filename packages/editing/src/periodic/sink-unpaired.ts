import { wallsOf, type Walls } from '../constraints/walls.js';
import { Move } from '../operations/move.js';
import { Splitter } from '../operations/splitter.js';
import { Star } from '../star.js';
import type { Partners } from './partners.js';
import { between, distance, type SideView, type Simplex } from './side-view.js';

/** Sinking a vertex may cost its tets this share of their worst rating. */
const MOST_LOSS = 1 / 2;

/** How often the depth is halved for that, at most. */
const MAX_HALVINGS = 20;

/** A triangle of a side, with its half-face. */
interface SideFace {
  corners: Simplex;
  side: number;
  halfFace: number;
}

function centreOf(view: SideView, [a, b, c]: Simplex): Float64Array {
  return between(view.place(a), between(view.place(b), view.place(c), 1 / 2), 2 / 3);
}

function facesOf(view: SideView, { triangles, patches, halfFaces }: Walls): SideFace[] {
  return Array.from(patches, (tag, wall) => ({
    corners: [...triangles.subarray(3 * wall, 3 * wall + 3)],
    side: view.sides.ofTag(tag),
    halfFace: halfFaces[wall],
  }));
}

function axisOf(side: number): number {
  return (31 - Math.clz32(side)) % 3;
}

/** Whether one of some faces is across from the centre of a face. */
function facesAny(view: SideView, { corners, side }: SideFace, others: SideFace[]): boolean {
  const axis = axisOf(side);
  const centre = centreOf(view, corners);
  return others.some(
    (other) =>
      other.side === (side ^ (9 << axis)) &&
      Math.min(...view.weights(axis, other.corners, centre)) >= 0,
  );
}

/** Gives some faces the tag of the nearest free surface of their material, since that is what they will be. */
function tagAsFree(view: SideView, unpaired: SideFace[], all: SideFace[]): void {
  const { mesh } = view.editor;
  const free = all.filter(
    ({ side, halfFace }) => !side && !mesh.isSolid(mesh.opposite[halfFace] >> 2),
  );
  const centres = free.map(({ corners }) => centreOf(view, corners));
  for (const { corners, halfFace } of unpaired) {
    const centre = centreOf(view, corners);
    let nearest = { gap: Infinity, tag: mesh.tags[halfFace] };
    for (const [n, other] of free.entries()) {
      if (mesh.labels[other.halfFace >> 2] !== mesh.labels[halfFace >> 2]) continue;
      const gap = distance(centre, centres[n]);
      if (gap < nearest.gap) nearest = { gap, tag: mesh.tags[other.halfFace] };
    }
    mesh.setTag(halfFace, nearest.tag);
  }
}

/** Moves a vertex from a side into the cell, as far as `depth` if its tets allow. */
function sink(view: SideView, v: number, side: number, depth: number): boolean {
  const star = new Star(view.editor).gather(v);
  const move = new Move(star, true);
  const axis = axisOf(side);
  let step = side === 1 << axis ? depth : -depth;
  for (let n = 0; n < MAX_HALVINGS; n++, step /= 2) {
    const point = view.place(v);
    point[axis] += step;
    if (move.to(point).commit((1 - MOST_LOSS) * star.worst)) return true;
  }
  return false;
}

/**
 * Takes the faces that have empty space opposite them out of their sides, by no more than `depth`. They arise where
 * a surface grazes a side, so that a dimple or a cap is kept at one end of the cell and smoothed away at the other.
 * Returns a vertex at which that fails, or where solid faces solid without being paired; or else -1.
 */
export function sinkUnpaired(view: SideView, partners: Partners, depth: number): number {
  const { mesh } = view.editor;
  const all = facesOf(view, wallsOf(mesh));
  // Faces are looked up by their corners, since a walk round a vertex at which solids touch misses some.
  const keyOf = (corners: Simplex): string => corners.toSorted().join();
  const keys = new Set(all.filter(({ side }) => side !== 0).map(({ corners }) => keyOf(corners)));
  const hasTwin = ({ corners, side }: SideFace): boolean =>
    keys.has(keyOf(corners.map((v) => partners.of(v, axisOf(side)))));
  const unpaired = all.filter((face) => face.side !== 0 && !hasTwin(face));
  if (unpaired.length === 0) return -1;
  const crack = unpaired.find((face) => facesAny(view, face, unpaired));
  if (crack) return crack.corners[0];

  tagAsFree(view, unpaired, all);
  const splitter = new Splitter(view.editor);
  for (const { corners, side } of unpaired) {
    const loose = corners.filter(
      (v) => view.sides.at(v) & side && view.sides.axes.every((axis) => partners.of(v, axis) < 0),
    );
    for (const v of loose) sink(view, v, side, depth);
    const [a, b, c] = corners;
    if (view.sides.ofFace(a, b, c) === 0) continue;
    const middle = splitter.splitFace(view.halfFace(a, b, c));
    if (middle < 0 || !sink(view, middle, side, depth)) return a;
  }
  return -1;
}
