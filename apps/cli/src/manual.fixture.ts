import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { examplesOf } from '../../../.scripts/examples.js';
import { ROOT, workspace } from './cli.fixture.js';

/** Every page of the manual, from the root. */
export const PAGES = [
  'README.md',
  'apps/cli/README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, 'packages')).map((name) => `packages/${name}/README.md`),
];

export const examplesOn = (page) => examplesOf(join(ROOT, page));

/** A workspace that holds the example files. */
export function workspaceWithExamples(files) {
  const place = workspace(files);
  cpSync(join(ROOT, 'docs/examples'), place.folder, { recursive: true });
  return place;
}
