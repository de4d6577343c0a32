import {
  boundaryFaces,
  orient,
  toHybridMesh,
  type Surface,
  type TetMesh,
  type Warning,
} from '@tetkit/core';
import { crossOf, describePlace, distanceBetween, matchFaces } from '@tetkit/core/internal';
import { wallsOf, type Editor, type OpenMesh } from '@tetkit/editing';
import { separateBoundary, stepperOf } from '@tetkit/smoothing';
import { buildBvh, intersectSegment, type SegmentHits } from '@tetkit/surface';
import { crossingEdges } from './crossing-edges.js';

/** An edge that reaches less than this share of its length through a face only touches it, as where parts are in contact. */
const TOUCH = 1e-4;

/** Whether the edge `ab`, which meets a triangle, has its ends clearly on the two sides of it. */
function pierces(points: Float64Array, a: number, b: number, [p, q, r]: Int32Array): boolean {
  const volume = Math.min(...[a, b].map((end) => Math.abs(orient(points, p, q, r, end))));
  return (
    volume > TOUCH * distanceBetween(points, a, b) * crossOf(points, p, q, r, new Float64Array(3))
  );
}

/** The sum of the unit normals of the triangles at each point. */
function normalsAtPoints({ points, triangles }: Surface): Float64Array {
  const sums = new Float64Array(points.length);
  const normal = new Float64Array(3);
  for (let at = 0; at < triangles.length; at += 3) {
    const size = crossOf(points, triangles[at], triangles[at + 1], triangles[at + 2], normal);
    if (size === 0) continue;
    for (let side = at; side < at + 3; side++) {
      for (let k = 0; k < 3; k++) sums[3 * triangles[side] + k] += normal[k] / size;
    }
  }
  return sums;
}

/** The triangles of a closed surface that its own edges pass through. */
function piercedTriangles({ points, triangles }: Surface): number[] {
  if (triangles.length === 0) return [];
  const tree = buildBvh({ points, triangles });
  const ends = crossingEdges({ points, triangles }, tree, TOUCH);
  if (ends.length === 0) return [];
  const normals = normalsAtPoints({ points, triangles });
  const hits: SegmentHits = { count: 0, fractions: [], triangles: [] };
  const pointAt = (v: number): Float64Array => points.subarray(3 * v, 3 * v + 3);
  const sunk = (v: number, depth: number): Float64Array =>
    pointAt(v).map((x, k) => x - depth * normals[3 * v + k]);

  function piercedBy(a: number, b: number, from: Float64Array, to: Float64Array): number[] {
    intersectSegment(tree, from, to, hits);
    return hits.triangles.slice(0, hits.count).filter((face) => {
      const corners = triangles.subarray(3 * face, 3 * face + 3);
      return !corners.includes(a) && !corners.includes(b) && pierces(points, a, b, corners);
    });
  }

  const pierced = new Set<number>();
  for (let at = 0; at < ends.length; at += 2) {
    const a = ends.data[at];
    const b = ends.data[at + 1];
    // An edge that only grazes the rim of another part misses it once it is sunk a little into its own.
    const depth = TOUCH * distanceBetween(points, a, b);
    for (const face of piercedBy(a, b, sunk(a, depth), sunk(b, depth))) pierced.add(face);
  }
  return [...pierced];
}

/** Whether any wall of a mesh that is being edited passes through another. It is quicker than {@link selfCrossingWarning}. */
export function wallsCross({ mesh }: Editor): boolean {
  return piercedTriangles(wallsOf(mesh)).length > 0;
}

function skinOf({ points, tets }: TetMesh): Surface {
  const cells = toHybridMesh({ points, tets });
  return { points, triangles: boundaryFaces(cells, matchFaces(cells)).faces.cells };
}

/**
 * Draws the boundary back where editing has let the sides of a crevice pass through each other, as far as the guard
 * allows and with no tet worse than the worst. What crossed in the input is left as it is.
 */
export function undoCrossings(editor: Editor, { input }: OpenMesh): void {
  if (editor.guard.fixed || editor.isTangled) return;
  if (piercedTriangles(wallsOf(editor.mesh)).length === 0) return;
  if (piercedTriangles(skinOf(input)).length > 0) return;
  separateBoundary(editor, editor.worst(), stepperOf('worst-angle'));
}

/** The warning `self-intersection`, if edges of the boundary pass through its faces. All tets may be positive, and yet overlap there. */
export function selfCrossingWarning(mesh: TetMesh, input: TetMesh): Warning | undefined {
  const skin = skinOf(mesh);
  const pierced = piercedTriangles(skin);
  if (pierced.length === 0) return undefined;
  const amount = `${pierced.length.toLocaleString('en-US')} of its own faces`;
  const place = describePlace(
    skin.points,
    skin.triangles.subarray(3 * pierced[0], 3 * pierced[0] + 3),
  );
  const remedy =
    piercedTriangles(skinOf(input)).length > 0
      ? 'it did so in the input too; mesh the surface afresh to join those parts'
      : 'a small --epsilon, or --fixed-boundary, keeps the sides of a narrow gap apart';
  return {
    code: 'self-intersection',
    message: `the boundary passes through ${amount}, as at ${place}, so tets overlap there; ${remedy}`,
  };
}
