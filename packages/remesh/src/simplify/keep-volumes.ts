import { orient } from '@tetkit/core';
import { crossOf, dot3 } from '@tetkit/core/internal';
import { ON_WALL, wallsOf, type Mover, type Workpiece } from '@tetkit/smoothing/internal';

/** A vertex is pushed by at most this share of its edges' length, and its tets keep this share of their rating. */
const MAX_PUSH = 0.25;
const KEPT_RATING = 0.7;

/** The volume of each label. */
export function volumesOf({ mesh }: Workpiece): number[] {
  const volumes: number[] = [];
  const { tets, labels, points } = mesh;
  for (let t = 0; t < mesh.slots; t++) {
    if (mesh.isSolid(t)) {
      volumes[labels[t]] =
        (volumes[labels[t]] ?? 0) +
        orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]) / 6;
    }
  }
  return volumes;
}

const normal = /* @__PURE__ */ new Float64Array(3);
const step = /* @__PURE__ */ new Float64Array(3);

/** Gathers a vertex, and says whether it is on a curved wall. Flat walls are never pushed. */
function isPushable({ star }: Mover, v: number): boolean {
  return (
    star.work.kinds[v] === ON_WALL &&
    star.work.mesh.vertexTets[v] >= 0 &&
    star.gather(v).findFreedom() === 2 &&
    !star.isFlat()
  );
}

function push(mover: Mover, distance: number): void {
  const { star } = mover;
  const limit = MAX_PUSH * star.measure().radius();
  for (let k = 0; k < 3; k++) step[k] = Math.max(-limit, Math.min(limit, distance)) * star.axis[k];
  mover.advance(step, KEPT_RATING * star.worst);
}

/** Moves a vertex across its wall to give back a volume. Collapses alone would shrink all that is convex. */
export function giveBack(mover: Mover, v: number, volume: number): void {
  if (!isPushable(mover, v)) return;
  const { walls, axis, work } = mover.star;
  let area = 0;
  for (let at = 0; at < walls.length; at += 4) {
    crossOf(work.mesh.points, v, walls.data[at + 1], walls.data[at + 2], normal);
    area += dot3(normal, 0, axis, 0) / 2;
  }
  push(mover, (3 * volume) / area);
}

/** Moves all walls a little, towards where each label has the volume that it should. */
export function restoreVolumes(mover: Mover, wanted: number[]): void {
  const { work } = mover.star;
  const { labels, opposite, points } = work.mesh;
  const { triangles, halfFaces } = wallsOf(work);
  const areas = wanted.map(() => 0);
  const faceOf = new Int32Array(work.mesh.vertexCount);
  halfFaces.forEach((face, n) => {
    const area =
      crossOf(points, triangles[3 * n], triangles[3 * n + 1], triangles[3 * n + 2], normal) / 2;
    for (const side of [face, opposite[face]]) {
      if (labels[side >> 2] >= 0) areas[labels[side >> 2]] += area;
    }
    for (let k = 0; k < 3; k++) faceOf[triangles[3 * n + k]] = face;
  });
  const volumes = volumesOf(work);
  const lack = (face: number): number =>
    labels[face >> 2] < 0
      ? 0
      : (wanted[labels[face >> 2]] - volumes[labels[face >> 2]]) / areas[labels[face >> 2]];
  faceOf.forEach(
    (face, v) =>
      isPushable(mover, v) &&
      push(mover, (mover.star.hasGhost ? 1 : 0.7) * (lack(face) - lack(opposite[face]))),
  );
}
