import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Row, SuiteContext } from '../report.js';

/** The pages of docs/guides whose commands need a solver, Python or a browser. */
const GUIDES = ['calculix', 'openfoam', 'scan', 'soft-body', 'python'];

const WATCH_SOFT_BODY = fileURLToPath(new URL('../../peers/watch-soft-body.js', import.meta.url));

/** The rows that a script prints on its last line. */
function rowsIn(output: string | undefined, name: string): Row[] {
  const last = output?.trim().split('\n').at(-1);
  if (!last) return [{ name, failure: 'the peers are not installed', ratios: {} }];
  return JSON.parse(last) as Row[];
}

/** Runs the commands of each guide, and checks what they print. With `figures`, draws the results there. */
export function guideRows({ peers, folder, figures }: SuiteContext): Row[] {
  const clone = join(folder, 'guides');
  mkdirSync(clone);
  const rows = GUIDES.flatMap((guide) =>
    rowsIn(peers.python('run_guides.py', [clone, guide]), `guides/${guide}.md`),
  );
  const watched = peers.run(process.execPath, [WATCH_SOFT_BODY, join(clone, 'my-cactus')]);
  rows.push(...rowsIn(watched, 'the page of guides/soft-body.md'));

  if (figures && peers.python('draw_guides.py', [clone, resolve(figures)]) === undefined) {
    rows.push({ name: 'the pictures of the guides', failure: 'they were not drawn', ratios: {} });
  }
  return rows;
}
