import type { TaskOptions } from '@tetkit/core';
import {
  FIXED_GUARD,
  movedMesh,
  releaseCreases,
  type Editor,
  type OpenMesh,
} from '@tetkit/editing';
import { untangleInPlace } from '@tetkit/smoothing';
import { FeatureStrength } from '@tetkit/surface';
import { rescueWorstTets } from './rescue-worst-tets.js';
import { REPAIRING } from './schedules.js';
import { sweepBadTets } from './sweeps.js';
import { Toolbox } from './toolbox.js';

/** What looks like a crease at an inverted tet may be part of the tangle. */
function releaseCreasesAt({ editor, mover }: Toolbox, tets: Int32Array): void {
  for (const t of tets) {
    for (let k = 0; k < 4; k++) {
      releaseCreases(mover.star, editor.mesh.tets[4 * t + k], FeatureStrength.soft);
    }
  }
}

/**
 * Gets rid of flat and inverted tets: by moving inner vertices, then wall vertices too, and then by every operation.
 * Returns the open mesh to close in the end. Fields travel with the inner vertices, so its input has those moved.
 */
export function repairTangles(open: OpenMesh, editor: Editor, task: TaskOptions): OpenMesh {
  if (!editor.isTangled) return open;
  const options = { onProgress: task.onProgress, signal: task.signal };
  let inverted = untangleInPlace(editor.with({ guard: FIXED_GUARD }), options);
  const input = movedMesh(open, 'carried');
  if (!editor.guard.fixed) inverted = untangleInPlace(editor, options);

  const tools = new Toolbox(editor);
  const goal = { rating: REPAIRING.rating, effort: REPAIRING.effort, poor: 0 };
  let idleRounds = 0;
  while (inverted.length > 0 && idleRounds < REPAIRING.idleRounds) {
    if (idleRounds > 0) releaseCreasesAt(tools, inverted);
    sweepBadTets(tools, goal, options);
    rescueWorstTets(tools, goal, options);
    const left = untangleInPlace(editor, options);
    if (left.length >= inverted.length) idleRounds++;
    inverted = left;
  }
  editor.rateAll();
  return { ...open, input };
}
