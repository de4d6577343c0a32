import { IntList, type TaskOptions } from '@tetkit/core';
import { checkpoint, sequence } from '@tetkit/core/internal';
import { Mover, VertexKind, type Editor } from '@tetkit/editing';
import { amipsStepper } from '../steppers/distortion.js';
import { descendTogether } from './descend-together.js';
import { UNTANGLING } from './schedule.js';

/** Options of {@link untangleInPlace}. */
export interface UntangleOptions extends TaskOptions {
  /**
   * Whether whole regions of inner vertices may be moved at once, where single moves fail. It undoes large folds,
   * but is slow, and does not ask a guard's `admitsTets`. Default: true.
   */
  movesRegions?: boolean;
}

function invertedTets({ mesh, ratings }: Editor): Int32Array {
  return sequence(mesh.slots).filter((t) => ratings[t] <= 0);
}

/** The vertices of some tets, and those up to `rings` edges away. */
function verticesNear({ mesh }: Editor, seeds: Int32Array, rings: number): number[] {
  const isFound = new Uint8Array(mesh.vertexCount);
  const found: number[] = [];
  const star = new IntList();
  const addCorners = (t: number): void => {
    for (let k = 0; k < 4; k++) {
      const v = mesh.tets[4 * t + k];
      if (v < 0 || isFound[v]) continue;
      isFound[v] = 1;
      found.push(v);
    }
  };
  for (const t of seeds) addCorners(t);
  let start = 0;
  for (let ring = 0; ring < rings; ring++) {
    const end = found.length;
    for (let at = start; at < end; at++) {
      mesh.star(found[at], star);
      for (let n = 0; n < star.length; n++) addCorners(star.data[n] >> 2);
    }
    start = end;
  }
  return found;
}

/** Escobar's sweeps, over the vertices near inverted tets. Returns how many of those are left. */
function sweep(editor: Editor, options: TaskOptions): number {
  const mover = new Mover(editor);
  const stepper = amipsStepper({ iterations: UNTANGLING.vertexIterations });
  let inverted = invertedTets(editor);
  const first = inverted.length;
  let fewest = first;
  let idle = 0;
  while (inverted.length > 0 && idle < UNTANGLING.patience) {
    checkpoint(options, 'untangling', 1 - fewest / first);
    for (const v of verticesNear(editor, inverted, 1 + idle)) mover.smooth(v, stepper, -Infinity);
    inverted = invertedTets(editor);
    idle++;
    if (inverted.length < UNTANGLING.progress * fewest) {
      fewest = inverted.length;
      idle = 0;
    }
  }
  return inverted.length;
}

/** Takes back the moves of whole regions, which no trial records. */
function restoreInnerVertices(editor: Editor, points: Float64Array): void {
  const { mesh, constraints } = editor;
  for (let v = 0; v < mesh.vertexCount; v++) {
    if (constraints.kinds[v] !== VertexKind.inner) continue;
    mesh.moveVertex(v, points[3 * v], points[3 * v + 1], points[3 * v + 2]);
  }
  editor.rateAll();
}

/**
 * Moves an editor's vertices until no tet is flat or inverted, or leaves them where the fewest were.
 * Returns the tets that are still flat or inverted.
 */
export function untangleInPlace(editor: Editor, options: UntangleOptions = {}): Int32Array {
  const { mesh, constraints } = editor;
  const regionRings = (options.movesRegions ?? true) ? UNTANGLING.rings : [];
  let best = mesh.points.slice();
  let fewest = invertedTets(editor).length;
  // The first attempt is sweeps alone. Each later one first moves a larger region together.
  for (const rings of [0, ...regionRings]) {
    if (fewest === 0) break;
    if (rings > 0) {
      const near = verticesNear(editor, invertedTets(editor), rings);
      const inner = near.filter((v) => constraints.kinds[v] === VertexKind.inner);
      descendTogether(editor, inner, options);
    }
    editor.beginTrial();
    const left = sweep(editor, options);
    if (editor.endTrial(left < fewest)) {
      best = mesh.points.slice();
      fewest = left;
    }
    restoreInnerVertices(editor, best);
  }
  return invertedTets(editor);
}
