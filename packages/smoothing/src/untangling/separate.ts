import { nextSide } from '@tetkit/core/internal';
import { buildBvh, intersectSegment } from '@tetkit/surface';
import { Mover, type Stepper } from '../movers/mover.js';
import { wallsOf } from '../workpiece/walls.js';
import { INNER, type Workpiece } from '../workpiece/workpiece.js';

/** After the first rounds, what still crosses is held by tets at the floor, so boundary neighbours make room too. */
const FIRST_ROUNDS = 30;
const MAX_ROUNDS = 60;
/** Each round draws a vertex in by this share of its edges' length. */
const RETREAT = 0.08;

/** The vertices of the boundary faces and edges that pass through each other. */
function crossingVertices(work: Workpiece): number[] {
  const walls = wallsOf(work);
  const { points, triangles } = walls;
  const tree = buildBvh(walls);
  const hits = intersectSegment(tree, [0, 0, 0], [0, 0, 0]);
  const found = new Set<number>();
  triangles.forEach((a, side) => {
    const b = triangles[nextSide(side)];
    if (a > b) return;
    intersectSegment(
      tree,
      points.subarray(3 * a, 3 * a + 3),
      points.subarray(3 * b, 3 * b + 3),
      hits,
    );
    for (let n = 0; n < hits.count; n++) {
      const corners = triangles.subarray(3 * hits.triangles[n], 3 * hits.triangles[n] + 3);
      if (!corners.includes(a) && !corners.includes(b)) {
        for (const v of [a, b, ...corners]) found.add(v);
      }
    }
  });
  return [...found];
}

/**
 * Draws the boundary back wherever it passes through itself, as in a narrow crevice; nothing outside a mesh prevents
 * that. Ratings stay above `floor`, and `inner` makes room. Returns the vertices at which it still crosses.
 */
export function separateBoundary(work: Workpiece, floor: number, inner: Stepper): number[] {
  const mover = new Mover(work);
  const { star } = mover;
  const step = new Float64Array(3);
  let crossing = crossingVertices(work);
  mover.projects = false;
  for (
    let round = 0;
    round < MAX_ROUNDS && crossing.length > 0;
    round++, crossing = crossingVertices(work)
  ) {
    for (const v of crossing) {
      const { data, length } = star.gather(v).link;
      for (const other of new Set(
        data
          .slice(0, length)
          .filter(
            (w, at) => (at & 3) < 3 && w >= 0 && (round >= FIRST_ROUNDS || work.kinds[w] === INNER),
          ),
      )) {
        mover.smooth(other, inner, round < FIRST_ROUNDS ? floor : Infinity);
      }
      if (star.gather(v).findFreedom() !== 2) continue;
      for (let k = 0, radius = star.measure().radius(); k < 3; k++) {
        step[k] = -RETREAT * radius * star.axis[k];
      }
      mover.advance(step, Math.min(star.worst, floor));
    }
  }
  return crossing;
}
