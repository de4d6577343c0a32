import { orient } from '@tetkit/core';
import { crossOf } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';

const normal = /* @__PURE__ */ new Float64Array(3);

/** Six times the volume of a tet. */
export function sixVolumesOf({ mesh: { points, tets } }: Editor, t: number): number {
  return orient(points, tets[4 * t], tets[4 * t + 1], tets[4 * t + 2], tets[4 * t + 3]);
}

/** Twice the area of a half-face. */
export function twiceAreaOf({ mesh: { points, tets } }: Editor, h: number): number {
  return crossOf(points, tets[h ^ 1], tets[h ^ 2], tets[h ^ 3], normal);
}

/** The least altitude of a tet, or 0 if it lies on a line. */
export function thicknessOf(editor: Editor, t: number): number {
  let widest = 0;
  for (let h = 4 * t; h < 4 * t + 4; h++) widest = Math.max(widest, twiceAreaOf(editor, h));
  return sixVolumesOf(editor, t) / widest || 0;
}

/** Writes the centroid of a tet to `out`. */
export function centroidOf({ mesh: { points, tets } }: Editor, t: number, out: Float64Array): void {
  const a = 3 * tets[4 * t];
  const b = 3 * tets[4 * t + 1];
  const c = 3 * tets[4 * t + 2];
  const d = 3 * tets[4 * t + 3];
  for (let k = 0; k < 3; k++) {
    out[k] = (points[a + k] + points[b + k] + points[c + k] + points[d + k]) / 4;
  }
}
