import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './cli.fixture.js';
import { examplesOn, workspaceWithExamples } from './manual.fixture.js';

const GUIDE = 'docs/guides/warnings-and-errors.md';

/** A code is a few lower-case words joined by hyphens. */
const CODE = '([a-z]+(?:-[a-z]+)*)';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** The first group of each match of a pattern. */
const captures = (text, pattern) =>
  Array.from(text.matchAll(new RegExp(pattern, 'gm')), ([, group]) => group);

const distinct = (codes) => [...new Set(codes)].sort();

/** The source files of all packages and apps, without their tests. */
function sourceFiles() {
  const folders = ['packages', 'apps'].flatMap((group) =>
    readdirSync(join(ROOT, group)).map((name) => join(group, name, 'src')),
  );
  return folders.flatMap((folder) =>
    readdirSync(join(ROOT, folder), { recursive: true })
      .filter((name) => name.endsWith('.ts') && !/\.(test|fixture)\.ts$/.test(name))
      .map((name) => join(folder, name)),
  );
}

/** The codes that a source file sets as a property, lists in a type or a constant, or hands to a function of its own. */
function codesInSource(text) {
  const properties = captures(text, `\\bcode: '${CODE}'`);
  const lists = captures(text, '(?:type \\w+Code|const \\w+_CODES) =([^;]*);');
  const takers = captures(text, '(\\w+)(?:<\\w+>| = )?\\(\\s*code: \\w');
  return [
    ...properties,
    ...lists.flatMap((list) => captures(list, `'${CODE}'`)),
    ...takers.flatMap((taker) => captures(text, `\\b${taker}\\(\\s*'${CODE}'`)),
  ];
}

/** The codes that have a row of a table, or a heading, in the guide. */
function codesInGuide() {
  const guide = read(GUIDE);
  return [...captures(guide, `^\\| \`${CODE}\` +\\|`), ...captures(guide, `^#### ${CODE}$`)];
}

test('the guide to warnings and errors has every code of the source, and no other', () => {
  const inSource = sourceFiles().flatMap((path) => codesInSource(read(path)));
  expect(distinct(codesInGuide())).toEqual(distinct(inSource));
});

test("the guide's first mesh gives the warnings that it shows, and its last gives none", async () => {
  const meshings = examplesOn(GUIDE).commands.filter(([command]) => command === 'mesh');
  const shown = captures(read(GUIDE), `^warning: .* \\[${CODE}\\]$`);
  const { json } = workspaceWithExamples();
  const codesOf = async (args) => (await json(...args)).warnings.map(({ code }) => code);
  expect(shown).toContain('surface-dropped');
  expect(await codesOf(meshings[0])).toEqual(shown);
  expect(await codesOf(meshings.at(-1))).toEqual([]);
});
