import { cpSync, existsSync, readdirSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { examplesOf } from '../../../.scripts/examples.js';
import { ROOT, workspace } from './cli.fixture.js';

/** The Markdown files in docs and in its folder of guides, from the root. */
const DOCS = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
  .map((name) => `docs/${name.replaceAll(sep, '/')}`)
  .filter((page) => /^docs\/(guides\/)?[^/]+\.md$/.test(page))
  .sort();

/** Every page of the manual, from the root. */
export const PAGES = [
  'README.md',
  'apps/cli/README.md',
  ...DOCS,
  ...readdirSync(join(ROOT, 'packages')).map((name) => `packages/${name}/README.md`),
];

export const examplesOn = (page) => examplesOf(join(ROOT, page));

/** A workspace that holds the example files. Those of a guide among `pages`, which have a folder of its name, are beside the others. */
export function workspaceWithExamples(files, pages = []) {
  const place = workspace(files);
  const examples = join(ROOT, 'docs/examples');
  const ofGuides = pages
    .filter((page) => page.startsWith('docs/guides/'))
    .map((page) => join(examples, basename(page, '.md')))
    .filter(existsSync);
  for (const folder of [examples, ...ofGuides]) cpSync(folder, place.folder, { recursive: true });
  return place;
}
