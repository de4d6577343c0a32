import { Mover, wallsOf, type Editor } from '@tetkit/editing';
import { findGaps, type Gap } from './gaps.js';
import type { Target } from './guards.js';

/** The most rounds of measuring. Most gaps close in the first. */
const ROUNDS = 8;
/** A face is drawn to within this many tolerances of a point that it missed. */
const AIM = 0.93;

/** Draws each corner of the face at a gap towards the missed point, as far as its tets and the guard allow. Returns whether any moved. */
function drawTowards(
  mover: Mover,
  corners: Int32Array,
  gap: Gap,
  epsilon: number,
  floor: number,
): boolean {
  const share = 1 - (AIM * epsilon) / gap.distance;
  const step = gap.nearest.map((x, k) => share * (gap.place[k] - x));
  const { star } = mover;
  const moved = corners.filter(
    (v) => star.gather(v).findFreedom() > 0 && mover.advance(step, Math.min(star.worst / 2, floor)),
  );
  return moved.length > 0;
}

/**
 * Measures the whole surface against the boundary, and closes the gaps. A guard holds only samples, so
 * smoothing can open small ones between them.
 */
export function closeGaps(editor: Editor, { surface, epsilon }: Target, floor: number): void {
  const mover = new Mover(editor, { projects: false });
  for (let round = 0; round < ROUNDS; round++) {
    const walls = wallsOf(editor.mesh);
    const gaps = findGaps(surface, walls, epsilon).sort((a, b) => b.distance - a.distance);
    // A gap is out of date once its face has moved.
    const drawn = new Set<number>();
    for (const gap of gaps) {
      const corners = walls.triangles.subarray(3 * gap.triangle, 3 * gap.triangle + 3);
      if (corners.some((v) => drawn.has(v))) continue;
      if (drawTowards(mover, corners, gap, epsilon, floor)) for (const v of corners) drawn.add(v);
    }
    if (drawn.size === 0) return;
  }
}
