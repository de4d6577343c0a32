import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { example, ROOT, words, workspace } from './cli.fixture.js';
import { examplesOn, PAGES, workspaceWithExamples } from './manual.fixture.js';

/** A Markdown link within the repository: its file and its anchor, either of which may be empty. */
const LINK = /\]\(([^):#]*)#?([\w-]*)\)/g;

/** The anchors that a repository host gives the headings of a Markdown file. */
function anchorsOf(path) {
  const headings = readFileSync(path, 'utf8').matchAll(/^#+ (.*)$/gm);
  return Array.from(headings, ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

/** The `interop` benchmark runs all the commands of these pages, with their solvers. */
const NEED_A_SOLVER = ['docs/guides/calculix.md', 'docs/guides/openfoam.md'];

const WITH_COMMANDS = PAGES.filter((page) => examplesOn(page).commands.length > 0);

test.each(WITH_COMMANDS.filter((page) => !NEED_A_SOLVER.includes(page)))(
  'the commands of %s succeed',
  async (page) => {
    const { run } = workspaceWithExamples({}, [page]);
    for (const args of examplesOn(page).commands) {
      const { status, stderr } = await run(...args);
      expect(status, `${args.join(' ')}: ${stderr}`).toBe(0);
    }
  },
);

test('the first command of the README names the faces that it says, with the warning that it explains', async () => {
  const [, command] = /^npm start -- (.*)/m.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'));
  const [verb, input, ...flags] = words(command.replaceAll('"', ''));
  const { json } = workspace();
  const { warnings } = await json(verb, join(ROOT, input), ...flags);
  expect(warnings.map(({ code }) => code)).toEqual(['surface-dropped']);

  const { patches } = await json('info', flags.at(-1));
  const areas = Object.fromEntries(patches.map(({ name, area }) => [name, area]));
  expect(Math.abs(areas.fixed / (40 * 60 - 4 * Math.PI * 4 ** 2) - 1)).toBeLessThan(0.02);
  expect(Math.abs(areas.load / (Math.PI * 10 ** 2) - 1)).toBeLessThan(0.02);
});

test('every link in the docs leads to a file, and to a heading that it has', () => {
  for (const page of PAGES) {
    for (const [, file, anchor] of readFileSync(join(ROOT, page), 'utf8').matchAll(LINK)) {
      const target = file ? join(ROOT, dirname(page), file) : join(ROOT, page);
      expect(existsSync(target), `${page}: ${file}`).toBe(true);
      if (!anchor) continue;
      expect(anchorsOf(target), `${page}: ${file}`).toContain(anchor);
    }
  }
});

test('every excerpt of an example file is as the file has it', () => {
  const excerpts = PAGES.flatMap((page) => examplesOn(page).excerpts);
  expect(excerpts.length).toBeGreaterThan(5);
  for (const { file, text } of excerpts) {
    expect(readFileSync(example(file), 'utf8')).toContain(text);
  }
});
