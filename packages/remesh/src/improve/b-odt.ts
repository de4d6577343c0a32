import type { TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import { stepperOf, Sweeper, type Opened } from '@tetkit/smoothing/internal';
import { insertShortEdge } from '../operations/insertions.js';
import { Sweeps } from './sweeps.js';
import { tetsBelow, type Toolbox } from './toolbox.js';
import { Trial } from './trial.js';

/** The sine of 18°. Only tets below it get a vertex, so few are added. */
const BAD = 0.309;

/**
 * Rounds of smoothing and insertion (B-ODT, figure 1), with flips of inner edges between. An insertion
 * stays only if smoothing then makes a gain of it. No step changes the volume of any material.
 */
export function runBOdt(
  opened: Opened,
  tools: Toolbox,
  rounds: number,
  options: TaskOptions,
): void {
  const { work, splitter } = tools;
  const sweeps = new Sweeps(tools);
  const sweeper = new Sweeper(opened, 'b-odt');
  const trial = new Trial(tools);
  tools.flipper.turnsWalls = tools.mover.projects = false;
  tools.fine = stepperOf('b-odt');
  for (let round = 0; round < rounds; round++) {
    checkpoint(options, 'smoothing', round / rounds);
    sweeper.sweep();
    sweeps.flip(BAD);
    for (const t of tetsBelow(work, BAD)) {
      if (work.quality[t] < BAD) trial.run(t, () => insertShortEdge(work, splitter, t, trial.core));
    }
  }
}
