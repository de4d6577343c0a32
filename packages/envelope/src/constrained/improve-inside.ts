import { sineOfDegrees } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { rescueWorstTets, sweepBadTets, Sweeps, Toolbox } from '@tetkit/remesh/internal';
import type { FillOptions } from './options.js';
import { IMPROVING } from './schedule.js';

/** The operations on one editor, singly and as passes over the mesh. */
export interface Tools {
  toolbox: Toolbox;
  sweeps: Sweeps;
}

export function toolsFor(editor: Editor): Tools {
  const toolbox = new Toolbox(editor);
  return { toolbox, sweeps: new Sweeps(toolbox) };
}

/** Raises the worst angles with the sweeps and trials of `improve`. Only a target gets all of their effort. */
export function improveInside(
  { toolbox }: Tools,
  options: FillOptions,
  isLate: () => boolean,
): void {
  const { minDihedral } = options;
  const angle = Math.max(IMPROVING.aim, (minDihedral ?? 0) + IMPROVING.targetMargin);
  const goal = {
    rating: sineOfDegrees(angle),
    effort: IMPROVING.baseEffort + IMPROVING.effortPerTet * toolbox.editor.solidCount,
    poor: 0,
    isLate,
  };
  sweepBadTets(toolbox, goal, options);
  // Slim triangles leave many tets that cannot be mended. They must not end the work on those that are all but flat.
  const flat = sineOfDegrees(IMPROVING.flat);
  const effortOnFlat = IMPROVING.flatEffortPerTet * toolbox.editor.solidCount;
  rescueWorstTets(
    toolbox,
    { ...goal, rating: flat, desperate: flat, effort: effortOnFlat },
    options,
  );
  rescueWorstTets(toolbox, goal, options);
  if (minDihedral === undefined) return;
  const rating = sineOfDegrees(minDihedral + IMPROVING.targetMargin);
  const effort = IMPROVING.baseEffort + toolbox.editor.solidCount;
  rescueWorstTets(toolbox, { rating, effort, poor: 1, isLate }, options);
}
