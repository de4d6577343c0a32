import { boundaryFaces, orient, TetkitError, type Box, type TetMesh } from '@tetkit/core';
import { crossOf, describePlace } from '@tetkit/core/internal';

/** A point is in a side, but for rounding, within this share of the tolerance. */
const ROUNDING_SHARE = 1e-3;

/** A face at a side is a dent in it if its normal is within 10° of the side's. */
const LEAST_DENT_COSINE = 0.985;

/** The points that belong in the plane at `level`: those that are there but for rounding, and those of dents, within the tolerance. */
function pointsOfSide(
  points: Float64Array,
  skin: Int32Array,
  { axis, level, tolerance }: { axis: number; level: number; tolerance: number },
): Set<number> {
  const depth = (v: number): number => Math.abs(points[3 * v + axis] - level);
  const found = new Set(skin.filter((v) => depth(v) <= ROUNDING_SHARE * tolerance));
  const normal = new Float64Array(3);
  const near = new Set<number>();
  const raised = new Set<number>();
  for (let at = 0; at < skin.length; at += 3) {
    const corners = skin.subarray(at, at + 3);
    if (!corners.some((v) => found.has(v))) continue;
    const size = crossOf(points, corners[0], corners[1], corners[2], normal);
    const isLevel = Math.abs(normal[axis]) > LEAST_DENT_COSINE * size;
    const isShallow = corners.every((v) => depth(v) <= tolerance);
    for (const v of corners) if (isLevel && isShallow) near.add(v);
    for (const v of corners) if (isLevel && !isShallow) raised.add(v);
  }
  // A surface that leaves the side at a small angle goes on rising, which a dent does not.
  for (const v of near) if (!raised.has(v)) found.add(v);
  return found;
}

function invertedTets(points: Float64Array, tets: Int32Array): Int32Array[] {
  const found: Int32Array[] = [];
  for (let at = 0; at < tets.length; at += 4) {
    if (orient(points, tets[at], tets[at + 1], tets[at + 2], tets[at + 3]) > 0) continue;
    found.push(tets.subarray(at, at + 4));
  }
  return found;
}

/** The mesh with its sides exactly in the planes of the box. A dent stays if its tets need it. Throws `bad-mesh` if a tet is inverted even so. */
export function flattenSides(mesh: TetMesh, axes: number[], box: Box, tolerance: number): TetMesh {
  const { tets } = mesh;
  const inBox = mesh.points.map((x, at) =>
    axes.includes(at % 3) ? Math.max(box[at % 3], Math.min(box[(at % 3) + 3], x)) : x,
  );
  const points = inBox.slice();
  const skin = boundaryFaces({ points: mesh.points, tets }).faces.cells;
  for (const axis of axes) {
    for (const level of [box[axis], box[axis + 3]]) {
      for (const v of pointsOfSide(inBox, skin, { axis, level, tolerance })) {
        points[3 * v + axis] = level;
      }
    }
  }
  const isDent = (at: number): boolean =>
    Math.abs(points[at] - inBox[at]) > ROUNDING_SHARE * tolerance;
  for (let bad = invertedTets(points, tets); bad.length > 0; bad = invertedTets(points, tets)) {
    const dents = bad
      .flatMap((tet) => [...tet])
      .flatMap((v) => axes.map((axis) => 3 * v + axis))
      .filter(isDent);
    if (dents.length === 0) {
      throw new TetkitError(
        'bad-mesh',
        `the tet at ${describePlace(points, bad[0])} would be flat or inverted in a periodic cell; use a smaller --epsilon, or bounds that cut the shape more cleanly`,
      );
    }
    for (const at of dents) points[at] = inBox[at];
  }
  return { ...mesh, points };
}
