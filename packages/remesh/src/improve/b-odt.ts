import type { TaskOptions } from '@tetkit/core';
import { checkpoint } from '@tetkit/core/internal';
import type { Editor } from '@tetkit/editing';
import { Sweeper } from '@tetkit/smoothing';
import { B_ODT } from './schedules.js';
import { insertShortEdge } from './short-edge.js';
import { Sweeps } from './sweeps.js';
import { Toolbox, type Limits } from './toolbox.js';
import { Trial } from './trial.js';

/**
 * Rounds of smoothing and insertion (B-ODT, figure 1), with flips of inner edges between. An insertion
 * stays only if smoothing then makes a gain of it. No step changes the volume of any material.
 */
export function runBOdt(
  editor: Editor,
  limits: Limits,
  rounds: number,
  options: TaskOptions,
): void {
  const tools = new Toolbox(editor, { ...limits, keepsVolumes: true });
  const sweeps = new Sweeps(tools);
  const sweeper = new Sweeper(editor, 'b-odt');
  const trial = new Trial(tools);
  const terms = { mover: tools.mover, price: 0 };
  for (let round = 0; round < rounds; round++) {
    checkpoint(options, 'smoothing', round / rounds);
    sweeper.sweep();
    sweeps.flip(B_ODT.bad);
    for (const t of editor.tetsBelow(B_ODT.bad)) {
      if (!(editor.ratings[t] < B_ODT.bad)) continue;
      trial.run(t, terms, () => insertShortEdge(editor, tools.splitter, t, trial.focus));
    }
  }
}
