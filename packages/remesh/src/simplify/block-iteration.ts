import type { TaskOptions } from '@tetkit/core';
import { cbrt, checkpoint, log, seededRandom, shuffle } from '@tetkit/core/internal';
import { releaseCreases, Star, VertexKind, type Editor } from '@tetkit/editing';
import { FeatureStrength, segmentsOf, SurfaceEnvelope } from '@tetkit/surface';
import { sheetFaces } from '../inner-structure.js';
import { Block } from './block.js';
import { ALL_RATINGS } from './cutler-quality.js';
import { SIMPLIFYING } from './schedule.js';
import { VolumeGuard } from './volume-guard.js';

/**
 * The second pass frees the corners whose last creases the first has given up at their other ends.
 * The corners of a sheet stay: no volume holds it out, so without them it would shrink to nothing.
 */
function releaseAllCreases(editor: Editor, strength: number): void {
  const { mesh, constraints } = editor;
  const star = new Star(editor);
  const onSheets = new Set(sheetFaces(mesh).flatMap(({ corners }) => [...corners]));
  const isSpared = (v: number): boolean =>
    strength >= FeatureStrength.soft &&
    constraints.kinds[v] === VertexKind.corner &&
    onSheets.has(v);
  for (let pass = 0; pass < 2; pass++) {
    for (let v = 0; v < mesh.vertexCount; v++) {
      if (mesh.vertexTets[v] >= 0 && !isSpared(v)) releaseCreases(star, v, strength);
    }
  }
}

function envelopeOfCreases({ constraints, mesh }: Editor): SurfaceEnvelope {
  const ends: number[] = [];
  constraints.forEachCrease((a, b) => ends.push(a, b));
  return new SurfaceEnvelope(segmentsOf(mesh.points, Int32Array.from(ends)), 1);
}

/** The paper's factor on the allowed error, within bounds; the greatest when the last iteration was idle. */
function errorGrowth(excess: number, isIdle: boolean): number {
  const { leastErrorGrowth, mostErrorGrowth } = SIMPLIFYING;
  if (isIdle) return mostErrorGrowth;
  return Math.max(leastErrorGrowth, Math.min(mostErrorGrowth, cbrt(excess)));
}

/**
 * The block iteration of Cutler et al. (figure 3): ever larger blocks of the worst tets are treated in random order,
 * with an ever larger allowed error, until there are no more than `target` tets or none will go.
 * Returns the guard that holds the walls to the last error.
 */
export function iterateBlocks(
  editor: Editor,
  target: number,
  firstError: number,
  options: TaskOptions,
): VolumeGuard {
  const curves = envelopeOfCreases(editor);
  const guardFor = (error: number): VolumeGuard => {
    curves.setTolerance(SIMPLIFYING.curveShare * error);
    return new VolumeGuard(editor.guard, curves, error);
  };
  const firstCount = editor.solidCount;
  const random = seededRandom(1);
  let allowedError = firstError;
  let share = 0;
  let idle = 0;
  releaseAllCreases(editor, FeatureStrength.faint);

  while (editor.solidCount > target && idle < SIMPLIFYING.idleBeforeStopping) {
    const before = editor.solidCount;
    checkpoint(
      options,
      'simplifying',
      Math.max(0, log(firstCount / before) / log(firstCount / target)),
    );

    // The farther the target, the more quality a collapse may cost.
    share = Math.min(1, share + SIMPLIFYING.blockGrowth);
    const setback = before / target - 1 + SIMPLIFYING.setbackWhenIdle * idle;
    const keptRating = 1 - Math.min(SIMPLIFYING.mostSetback, setback);
    const worst = editor.tetsBelow(ALL_RATINGS).subarray(0, Math.ceil(share * before));
    const guarded = editor.with({ guard: guardFor(allowedError) });
    new Block(guarded, { target, allowedError, keptRating }).treat(shuffle(worst, random));

    allowedError *= errorGrowth(editor.solidCount / target, idle > 0);
    const isIdle = before - editor.solidCount < SIMPLIFYING.idleShare * before;
    if (share === 1) idle = isIdle ? idle + 1 : 0;
    if (idle === SIMPLIFYING.idleBeforeReleasing) releaseAllCreases(editor, FeatureStrength.soft);
  }
  return guardFor(allowedError);
}
