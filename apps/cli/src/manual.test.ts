import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { examplesOf } from '../../../.scripts/examples.js';
import { workspace } from './cli.fixture.js';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const PAGES = [
  'README.md',
  'apps/cli/README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
  ...readdirSync(join(root, 'packages')).map((name) => `packages/${name}/README.md`),
];

/** A folder with the example files, in which every package can be imported. */
function project() {
  const place = workspace({ 'package.json': '{ "type": "module" }' });
  const modules = join(place.folder, 'node_modules');
  cpSync(join(root, 'docs/examples'), place.folder, { recursive: true });
  mkdirSync(join(modules, '@types'), { recursive: true });
  const links = {
    '@tetkit': 'packages',
    '@types/node': 'node_modules/@types/node',
    '@types/three': 'apps/demo/node_modules/@types/three',
    three: 'apps/demo/node_modules/three',
  };
  for (const [name, target] of Object.entries(links)) {
    symlinkSync(join(root, target), join(modules, name), 'junction');
  }
  return place;
}

test('every program in the docs is well typed, runs, and prints what it says', () => {
  const { folder } = project();
  const programs = PAGES.flatMap((page) =>
    examplesOf(join(root, page)).programs.map((program, n) => ({
      ...program,
      name: join(folder, page.replace(/\W/g, '-') + n),
    })),
  );
  expect(programs.length).toBeGreaterThan(30);
  for (const { name, code } of programs) {
    writeFileSync(
      `${name}.ts`,
      code.replace("'tetkit'", "'tetkit/mesher'").replaceAll("'tetkit/", "'@tetkit/"),
    );
  }
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  };
  const compiled = ts.createProgram(
    programs.map(({ name }) => `${name}.ts`),
    options,
  );
  const faults = ts
    .getPreEmitDiagnostics(compiled)
    .map(
      ({ file, messageText }) =>
        `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  expect(faults).toEqual([]);
  compiled.emit();
  for (const { name, output } of programs) {
    const { stdout, stderr } = spawnSync(process.execPath, [`${name}.js`], {
      cwd: folder,
      encoding: 'utf8',
      env: {},
    });
    expect.soft(stdout + stderr, name).toBe(output);
  }
});

test.each(PAGES.filter((page) => examplesOf(join(root, page)).commands.length > 0))(
  'the commands of %s succeed',
  (page) => {
    const { run } = project();
    for (const words of examplesOf(join(root, page)).commands) {
      const { status, stderr } = run(...words);
      expect(status, `${words.join(' ')}: ${stderr}`).toBe(0);
    }
  },
);

test('every link in the docs leads to a file, and to a heading that it has', () => {
  for (const page of PAGES) {
    for (const [, file, anchor] of readFileSync(join(root, page), 'utf8').matchAll(
      /\]\(([^):#]*)#?([\w-]*)\)/g,
    )) {
      const target = file ? join(root, dirname(page), file) : join(root, page);
      expect(existsSync(target), `${page}: ${file}`).toBe(true);
      if (anchor) {
        expect(readFileSync(target, 'utf8').toLowerCase().replaceAll(' ', '-')).toContain(
          `#-${anchor}\n`,
        );
      }
    }
  }
});
