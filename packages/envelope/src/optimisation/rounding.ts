import { TetkitError } from '@tetkit/core';
import {
  Collapser,
  Flipper,
  Mover,
  OPEN_GUARD,
  Star,
  VertexKind,
  type Editor,
  type Stepper,
} from '@tetkit/editing';
import type { ExactVertices } from '../insertion/exact.js';
import { ROUNDING } from './schedule.js';

/** Rounds every exact vertex at which that inverts no tet. */
export function roundWhereSafe(editor: Editor, exact: ExactVertices): void {
  const { mesh } = editor;
  const star = new Star(editor);
  for (const v of exact.vertices()) {
    const isGone = v >= mesh.vertexCount || mesh.vertexTets[v] < 0;
    const tets = isGone ? new Int32Array(0) : star.gather(v).tets();
    if (!exact.round(v, () => tets.every((t) => editor.rateTet(t) > 0))) continue;
    for (const t of tets) editor.ratings[t] = editor.rateTet(t);
  }
}

/** Tries to collapse each exact vertex, or else to move it, or else to flip the flat tets at it. */
function dislodge(editor: Editor, vertices: number[], stepper: Stepper, loosens: boolean): void {
  const collapser = new Collapser(editor);
  const mover = new Mover(editor);
  const flipper = new Flipper(editor);
  for (const v of vertices) {
    const { kinds } = editor.constraints;
    if (loosens && kinds[v] > VertexKind.inner) kinds[v] = VertexKind.onWall;
    if (editor.mesh.vertexTets[v] < 0) continue;
    if (collapser.remove(v, 0) >= 0 || mover.smooth(v, stepper, 0)) continue;
    for (const t of mover.star.gather(v).tets()) {
      if (editor.ratings[t] < ROUNDING.flat) flipper.improve(t);
    }
  }
}

/** Gets rid of the exact vertices that are left, within the guard if it can. Returns whether it could. */
export function roundAll(editor: Editor, exact: ExactVertices, stepper: Stepper): boolean {
  const unguarded = editor.with({ guard: OPEN_GUARD });
  roundWhereSafe(editor, exact);
  let round = 0;
  for (; exact.size > 0; round++) {
    if (round === ROUNDING.maxRounds) {
      throw new TetkitError(
        'not-converged',
        `${exact.size} vertices could not be rounded to floating point; try another epsilon`,
      );
    }
    const current = round < ROUNDING.guardedRounds ? editor : unguarded;
    dislodge(current, exact.vertices(), stepper, round >= ROUNDING.strictRounds);
    roundWhereSafe(editor, exact);
  }
  return round <= ROUNDING.guardedRounds;
}
