import { pickRows, sineOfDegrees } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { measureExtremes, type Extremes } from '../remeshed.js';

/** The first look is at tets up to this many times the worst rating. The more it takes in, the fewer the second must. */
const FIRST_LOOK = 1.05;

/** Each look goes this much further. It is more than the rounding of any sine, so no tet is missed. */
const MARGIN = 1e-6;

function measureBelow(editor: Editor, bar: number): Extremes {
  const { points, tets, vertexCount } = editor.mesh;
  const chosen = pickRows(tets, 4, editor.tetsBelow(bar + MARGIN));
  return measureExtremes({ points: points.subarray(0, 3 * vertexCount), tets: chosen });
}

/**
 * The extreme angles and the inverted tets of a mesh that a `TetShape` has rated, with no filler. No rating is above
 * the sine of one of the tet's angles, so the angles of the worst tets say which others need measuring.
 */
export function extremesOf(editor: Editor): Extremes {
  const [least, most] = measureBelow(editor, FIRST_LOOK * Math.max(0, editor.worst())).dihedral;
  const bar = most > 90 ? Math.max(sineOfDegrees(least), sineOfDegrees(most)) : 1;
  return measureBelow(editor, bar);
}
