import { TetkitError, type TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { Rescue } from './rescue.js';
import { ADAPTING, FITTING, SIZING } from './schedule.js';
import { Sweeps } from './sweeps.js';
import type { Tools } from './tools.js';

/** On the way a mesh may have this many times the tets that it ends with, since edges are split before others are collapsed. */
const PASSING_EXCESS = 2;

/** The `limit-exceeded` error for a metric that asks for too many tets. `amount` is "about" or "more than". */
export function tooFine(amount: string, count: number, maxTets: number): TetkitError {
  const shown = count.toLocaleString('en-US', { maximumSignificantDigits: 3 });
  return new TetkitError(
    'limit-exceeded',
    `the metric asks for ${amount} ${shown} tets, over the limit of ${maxTets.toLocaleString('en-US')}; coarsen it, as with --min-size, or raise --max-tets`,
  );
}

function size(tools: Tools, maxTets: number, task: TaskOptions): void {
  const { editor } = tools;
  const sweeps = new Sweeps(tools, SIZING);
  const mostTets = Math.max(editor.solidCount, maxTets) * PASSING_EXCESS;
  let shrunk = 1;
  for (let round = 0; round < ADAPTING.maxSizingRounds; round++) {
    checkpoint(task, 'sizing', round / ADAPTING.maxSizingRounds);
    const edits = sweeps.resize();
    // The estimate is low where the metric is finer than its samples showed, or its lengths do not fit in the shape.
    if (editor.solidCount > mostTets) throw tooFine('more than', maxTets, maxTets);
    const areFew = edits < ADAPTING.settledShare * editor.solidCount;
    shrunk *= ADAPTING.shrinking;
    const longest = shrunk * sweeps.longestSplit;
    if (areFew && longest < ADAPTING.settledLength) return;
    sweeps.limitFlips(Math.max(longest, ADAPTING.settledLength));
    sweeps.reshape();
  }
}

function fit(tools: Tools, rounds: number, task: TaskOptions): void {
  const sweeps = new Sweeps(tools, FITTING);
  const rescue = new Rescue(tools);
  for (let round = 0; round < rounds; round++) {
    checkpoint(task, 'fitting', round / rounds);
    sweeps.resize();
    sweeps.reshape();
    rescue.sweep();
  }
  for (let round = 0; round < ADAPTING.rescueRounds; round++) rescue.sweep();
}

/** Brings the number of vertices near to what the metric asks for, then fits lengths and shapes, and rescues the worst tets. */
export function runRounds(
  tools: Tools,
  fittingRounds: number,
  maxTets: number,
  task: TaskOptions,
): void {
  size(tools, maxTets, task);
  fit(tools, fittingRounds, task);
  const { solidCount } = tools.editor;
  if (solidCount > maxTets) throw tooFine('about', solidCount, maxTets);
}
