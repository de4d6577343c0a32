import { nextSide } from '@tetkit/core/internal';
import { Mover, VertexKind, wallsOf, type Editor, type Stepper } from '@tetkit/editing';
import { buildBvh, intersectSegment, type SegmentHits } from '@tetkit/surface';

/** The effort of separating a boundary. The values were found by trial on narrow crevices. */
const SEPARATION = {
  /** Each round draws a vertex in by this share of its edges' length. Small steps give up no more of the shape than is needed. */
  retreat: 0.08,
  /** In these rounds only inner neighbours make room. What crosses after them is held by tets at the floor, so boundary neighbours move too. */
  gentleRounds: 30,
  /** The most rounds. Each searches the whole boundary for crossings. */
  maxRounds: 60,
} as const;

/** The vertices of the boundary faces and edges that pass through each other. */
function crossingVertices({ mesh }: Editor): number[] {
  const walls = wallsOf(mesh);
  const { points, triangles } = walls;
  const tree = buildBvh(walls);
  const hits: SegmentHits = { count: 0, fractions: [], triangles: [] };
  const found = new Set<number>();
  for (let side = 0; side < triangles.length; side++) {
    const a = triangles[side];
    const b = triangles[nextSide(side)];
    if (a > b) continue;
    intersectSegment(
      tree,
      points.subarray(3 * a, 3 * a + 3),
      points.subarray(3 * b, 3 * b + 3),
      hits,
    );
    for (let n = 0; n < hits.count; n++) {
      const corners = triangles.subarray(3 * hits.triangles[n], 3 * hits.triangles[n] + 3);
      if (corners.includes(a) || corners.includes(b)) continue;
      for (const v of [a, b, ...corners]) found.add(v);
    }
  }
  return [...found];
}

/**
 * Draws the boundary back wherever it passes through itself, as in a narrow crevice; nothing outside a mesh prevents
 * that. Ratings stay above `floor`, and the stepper makes room. Returns the vertices at which it still crosses.
 */
export function separateBoundary(editor: Editor, floor: number, stepper: Stepper): number[] {
  const mover = new Mover(editor, { projects: false });
  const { star } = mover;
  const step = new Float64Array(3);

  const makeRoom = (v: number, isGentle: boolean): void => {
    for (const other of star.gather(v).neighbours()) {
      if (!isGentle) mover.smooth(other, stepper, Infinity);
      else if (editor.constraints.kinds[other] === VertexKind.inner) {
        mover.smooth(other, stepper, floor);
      }
    }
  };
  const drawBack = (v: number): void => {
    if (star.gather(v).findFreedom() !== 2) return;
    const radius = star.measure().radius();
    for (let k = 0; k < 3; k++) step[k] = -SEPARATION.retreat * radius * star.axis[k];
    mover.advance(step, Math.min(star.worst, floor));
  };

  let crossing = crossingVertices(editor);
  for (let round = 0; round < SEPARATION.maxRounds && crossing.length > 0; round++) {
    for (const v of crossing) {
      makeRoom(v, round < SEPARATION.gentleRounds);
      drawBack(v);
    }
    crossing = crossingVertices(editor);
  }
  return crossing;
}
