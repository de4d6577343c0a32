import type { Surface, TetMesh, Vec3 } from '@tetkit/core';
import { atan2, distanceBetween, dot3, normalize3 } from '@tetkit/core/internal';
import { findPoorTets, POOR_ANGLE, type PoorTet } from '@tetkit/quality';
import { intersectSegment, type Bvh } from '@tetkit/surface';
import { normalOf, placeAt, Ruler } from './samples.js';
import { leastAngleAt } from './slim-triangles.js';

export { POOR_ANGLE };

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
  /** The least angle of the kept triangles at this tet, if triangles are kept. */
  triangleAngle?: number;
  /** The centre of a poor tet that is in no wedge, if the worst is in one. */
  elsewhere?: Vec3;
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
  mesh: TetMesh,
  shape?: { surface: Surface; bvh: Bvh; isKept?: boolean },
): PoorAngles | undefined {
  const poor = findPoorTets(mesh);
  if (poor.length === 0) return undefined;

  const placeOf = ({ tet }: PoorTet): Vec3 => placeAt(centreOf(mesh, tet));
  const wedgeOf = ({ tet }: PoorTet): number | undefined =>
    shape && wedgeAt(mesh, tet, shape.surface, shape.bvh);
  const triangleAngle = shape?.isKept ? leastAngleAt(mesh, poor[0].tet, shape.bvh) : undefined;
  const found = {
    count: poor.length,
    least: poor[0].least,
    place: placeOf(poor[0]),
    triangleAngle,
  };
  const wedge = wedgeOf(poor[0]);
  if (wedge === undefined) return found;
  const other = poor.slice(0, MOST_TESTED).find((tet) => wedgeOf(tet) === undefined);
  return { ...found, wedge, elsewhere: other && placeOf(other) };
}
