import type { Surface, TetMesh, Vec3 } from '@tetkit/core';
import { atan2, distanceBetween, dot3, normalize3, pickRows } from '@tetkit/core/internal';
import { measureTets } from '@tetkit/quality';
import { intersectSegment, type Bvh } from '@tetkit/surface';
import { normalOf, placeAt, Ruler } from './samples.js';

/** A dihedral angle under this many degrees is poor. */
export const POOR_ANGLE = 10;
/** A little under the squared cosine of that angle, so that the quick test lets no poor tet pass. */
const SQUARED_COSINE = 0.9698;
/** A tet is in a wedge if the two walls meet within this many of its longest edges. More would take thin curved walls for wedges. */
const WEDGE_REACH = 2;
/** The most poor tets, worst first, that are tested for a wedge. */
const MOST_TESTED = 200;

/** The tets with a poor angle. */
export interface PoorAngles {
  count: number;
  /** The least dihedral angle, in degrees. */
  least: number;
  /** The centre of its tet. */
  place: Vec3;
  /** The angle of the wedge of the shape that this tet is in, if it is in one. */
  wedge?: number;
  /** The centre of a poor tet that is in no wedge, if the worst is in one. */
  elsewhere?: Vec3;
}

/** Whether two faces meet at a poor angle, from the dot product of their outward normals and their squared lengths. */
function isSharp(product: number, first: number, second: number): boolean {
  return product < 0 && product * product > SQUARED_COSINE * first * second;
}

/** The tets that may have a poor angle. This is written out and takes no root, since it sees millions of tets. */
function findSuspects({ points, tets }: TetMesh): Int32Array {
  const suspects: number[] = [];
  for (let at = 0; at < tets.length; at += 4) {
    const a = 3 * tets[at];
    const b = 3 * tets[at + 1];
    const c = 3 * tets[at + 2];
    const d = 3 * tets[at + 3];
    const ux = points[b] - points[a];
    const uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2];
    const vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1];
    const vz = points[c + 2] - points[a + 2];
    const wx = points[d] - points[a];
    const wy = points[d + 1] - points[a + 1];
    const wz = points[d + 2] - points[a + 2];
    // The normals p, q and r of the faces opposite b, c and d, scaled so that products of four cannot underflow.
    const scale = 1 / (ux * ux + uy * uy + uz * uz);
    const px = scale * (vy * wz - vz * wy);
    const py = scale * (vz * wx - vx * wz);
    const pz = scale * (vx * wy - vy * wx);
    const qx = scale * (wy * uz - wz * uy);
    const qy = scale * (wz * ux - wx * uz);
    const qz = scale * (wx * uy - wy * ux);
    const rx = scale * (uy * vz - uz * vy);
    const ry = scale * (uz * vx - ux * vz);
    const rz = scale * (ux * vy - uy * vx);
    const pp = px * px + py * py + pz * pz;
    const qq = qx * qx + qy * qy + qz * qz;
    const rr = rx * rx + ry * ry + rz * rz;
    const pq = px * qx + py * qy + pz * qz;
    const pr = px * rx + py * ry + pz * rz;
    const qr = qx * rx + qy * ry + qz * rz;
    // The fourth normal, s, is minus their sum.
    const ps = -(pp + pq + pr);
    const qs = -(pq + qq + qr);
    const rs = -(pr + qr + rr);
    const ss = -(ps + qs + rs);
    const isSuspect =
      isSharp(pq, pp, qq) ||
      isSharp(pr, pp, rr) ||
      isSharp(qr, qq, rr) ||
      isSharp(ps, pp, ss) ||
      isSharp(qs, qq, ss) ||
      isSharp(rs, rr, ss);
    if (isSuspect) suspects.push(at / 4);
  }
  return Int32Array.from(suspects);
}

function centreOf({ points, tets }: TetMesh, t: number): Float64Array {
  const corners = tets.subarray(4 * t, 4 * t + 4);
  const mean = (axis: number): number =>
    [...corners].reduce((sum, v) => sum + points[3 * v + axis], 0) / 4;
  return Float64Array.of(mean(0), mean(1), mean(2));
}

function longestEdge({ points, tets }: TetMesh, t: number): number {
  const corners = [...tets.subarray(4 * t, 4 * t + 4)];
  return Math.max(...corners.flatMap((a) => corners.map((b) => distanceBetween(points, a, b))));
}

/** The angle between the nearest wall of the shape and the one across the tet from it, if it is poor and they meet nearby. */
function wedgeAt(mesh: TetMesh, t: number, surface: Surface, bvh: Bvh): number | undefined {
  const centre = centreOf(mesh, t);
  const reach = longestEdge(mesh, t);
  const ruler = new Ruler(bvh);
  if (ruler.distanceTo(centre) > reach) return undefined;
  const first = new Float64Array(3);
  const second = new Float64Array(3);
  normalOf(surface, ruler.triangle, first);
  normalize3(first);
  const along = (step: number): Float64Array =>
    centre.map((x, axis) => x + ruler.offset[axis] + step * first[axis]);
  const { fractions, triangles } = intersectSegment(bvh, along(-reach), along(reach));
  for (const [n, triangle] of triangles.entries()) {
    normalOf(surface, triangle, second);
    normalize3(second);
    const cosine = Math.abs(dot3(first, 0, second, 0));
    const sine = Math.sqrt(Math.max(0, 1 - cosine * cosine));
    const angle = (180 / Math.PI) * atan2(sine, cosine);
    // The gap between the walls is in longest edges. A gap of 0 is the same wall again.
    const gap = Math.abs(2 * fractions[n] - 1);
    const isSameWall = triangle === ruler.triangle || gap < 1e-6;
    if (!isSameWall && angle < POOR_ANGLE && gap * cosine < WEDGE_REACH * sine) return angle;
  }
  return undefined;
}

/** The poor tets of a mesh, if it has any. `shape` is given if the mesh follows its sharp edges. */
export function findPoorAngles(
  { points, tets }: TetMesh,
  shape?: { surface: Surface; bvh: Bvh },
): PoorAngles | undefined {
  const suspects = { points, tets: pickRows(tets, 4, findSuspects({ points, tets })) };
  if (suspects.tets.length === 0) return undefined;
  const angles = measureTets(suspects, 'dihedral');
  const poor = Array.from({ length: angles.length / 6 }, (_, t) => ({
    t,
    least: Math.min(...angles.subarray(6 * t, 6 * t + 6)),
  }))
    .filter(({ least }) => least < POOR_ANGLE)
    .sort((a, b) => a.least - b.least);
  if (poor.length === 0) return undefined;

  const placeOf = ({ t }: { t: number }): Vec3 => placeAt(centreOf(suspects, t));
  const wedgeOf = ({ t }: { t: number }): number | undefined =>
    shape && wedgeAt(suspects, t, shape.surface, shape.bvh);
  const found = { count: poor.length, least: poor[0].least, place: placeOf(poor[0]) };
  const wedge = wedgeOf(poor[0]);
  if (wedge === undefined) return found;
  const other = poor.slice(0, MOST_TESTED).find((tet) => wedgeOf(tet) === undefined);
  return { ...found, wedge, elsewhere: other && placeOf(other) };
}
