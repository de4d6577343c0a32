import { boundaryFaces, orient, toHybridMesh, type TetMesh, type Warning } from '@tetkit/core';
import {
  crossOf,
  describePlace,
  distanceBetween,
  matchFaces,
  nextSide,
} from '@tetkit/core/internal';
import { buildBvh, intersectSegment, type SegmentHits } from '@tetkit/surface';

/** An edge that reaches less than this share of its length through a face only touches it, as where parts are in contact. */
const TOUCH = 1e-4;

/** Whether the edge `ab`, which meets a triangle, has its ends clearly on the two sides of it. */
function pierces(points: Float64Array, a: number, b: number, [p, q, r]: Int32Array): boolean {
  const volume = Math.min(...[a, b].map((end) => Math.abs(orient(points, p, q, r, end))));
  return (
    volume > TOUCH * distanceBetween(points, a, b) * crossOf(points, p, q, r, new Float64Array(3))
  );
}

/** The warning `self-intersection`, if edges of the boundary pass through its faces. All tets may be positive, and yet overlap there. */
export function selfCrossingWarning(
  { points, tets }: TetMesh,
  remedy: string,
): Warning | undefined {
  const cells = toHybridMesh({ points, tets });
  const triangles = boundaryFaces(cells, matchFaces(cells)).faces.cells;
  if (triangles.length === 0) return undefined;
  const tree = buildBvh({ points, triangles });
  const hits: SegmentHits = { count: 0, fractions: [], triangles: [] };
  const pointAt = (v: number): Float64Array => points.subarray(3 * v, 3 * v + 3);
  const cornersOf = (face: number): Int32Array => triangles.subarray(3 * face, 3 * face + 3);
  const pierced = new Set<number>();
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextSide(side)];
    if (a > b) continue;
    intersectSegment(tree, pointAt(a), pointAt(b), hits);
    for (let n = 0; n < hits.count; n++) {
      const corners = cornersOf(hits.triangles[n]);
      if (corners.includes(a) || corners.includes(b)) continue;
      if (pierces(points, a, b, corners)) pierced.add(hits.triangles[n]);
    }
  }
  if (pierced.size === 0) return undefined;
  const [first] = pierced;
  const amount = `${pierced.size.toLocaleString('en-US')} of its faces`;
  return {
    code: 'self-intersection',
    message: `the boundary passes through ${amount}, as at ${describePlace(points, cornersOf(first))}, so tets overlap there; ${remedy}`,
  };
}
