import type { Editor } from '@tetkit/editing';
import { OPTIMISING } from './schedule.js';

/** The tets after a pass, filler aside. */
export interface Census {
  count: number;
  bad: number;
  /** The mean rating of the bad ones. */
  meanOfBad: number;
}

export function takeCensus(editor: Editor): Census {
  const { ratings } = editor;
  let bad = 0;
  let sum = 0;
  for (let t = 0; t < editor.mesh.slots; t++) {
    if (!(ratings[t] < OPTIMISING.bad && editor.isSolid(t))) continue;
    bad++;
    sum += ratings[t];
  }
  return { count: editor.solidCount, bad, meanOfBad: sum / bad };
}

/**
 * Whether the bad tets are getting better fast enough to be good before there are `maxTets`, however many they are.
 * Along a slender part, each halving of the edges doubles both their number and their rating. In a film their number
 * grows fourfold, and the limit usually comes first.
 */
export function isConverging(before: Census, now: Census, maxTets: number): boolean {
  const gain = now.meanOfBad / before.meanOfBad;
  if (!(gain > OPTIMISING.leastGain && now.bad > before.bad)) return false;
  let { bad } = now;
  for (let mean = now.meanOfBad; mean < OPTIMISING.bad; mean *= gain) bad *= now.bad / before.bad;
  return now.count - now.bad + bad < maxTets;
}

/** Whether a pass has left about as many bad tets as it found, and made them no better. */
export function isIdle(before: Census, now: Census): boolean {
  const hasRisen = now.meanOfBad > OPTIMISING.leastRise * before.meanOfBad;
  return now.bad > OPTIMISING.idleShare * before.bad && !hasRisen;
}

/** How many tets, filler aside, are rated below a bar. */
export function countBelow(editor: Editor, bar: number): number {
  let count = 0;
  for (let t = 0; t < editor.mesh.slots; t++) {
    if (editor.ratings[t] < bar && editor.isSolid(t)) count++;
  }
  return count;
}
