import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** A package may depend only on earlier rows. The packages of one row stand alone. */
const ROWS = [
  'core',
  'workers',
  'quality',
  'surface',
  'fields',
  'io',
  'lattice',
  'octree',
  'stencils',
  'delaunay',
  'smoothing',
  'remesh',
  'tetra-split',
  'isosurface',
  'elements',
  'pyramid-fe',
  'stuffing cleaving envelope red-green particles meccano',
  'fem',
  'mesher',
  'cli demo bench',
];
const rowOf = (name) =>
  ROWS.findIndex((row) => row.split(' ').includes(name.replace('@tetkit/', '')));

const root = new URL('../../../', import.meta.url);
const manifestAt = (path) => JSON.parse(readFileSync(new URL(`${path}package.json`, root), 'utf8'));
const folders = ['packages', 'apps'].flatMap((group) =>
  readdirSync(new URL(group, root)).map((name) => `${group}/${name}/`),
);

test.each(folders)('%s keeps to its layer, and declares just what it imports', (folder) => {
  const { name, dependencies = {}, private: isPrivate } = manifestAt(folder);
  expect(rowOf(name)).toBeGreaterThanOrEqual(0);
  for (const [dependency, range] of Object.entries(dependencies)) {
    if (dependency.startsWith('@tetkit/')) {
      expect(rowOf(dependency), dependency).toBeLessThan(rowOf(name));
    }
    // An install from git gets its third-party packages from the root manifest.
    else if (!isPrivate) expect(manifestAt('').dependencies[dependency], dependency).toBe(range);
  }
  const source = new URL(`${folder}src/`, root);
  const imported = readdirSync(source, { recursive: true })
    .filter((file) => /(?<!\.test|\.fixture|-node)\.ts$/.test(file))
    .flatMap((file) =>
      [
        ...readFileSync(new URL(file, source), 'utf8').matchAll(
          / from '((?:@[\w-]+\/)?\w[\w:-]*)/g,
        ),
      ].map((match) => match[1]),
    )
    .filter((specifier) => !(folder.startsWith('apps') && specifier.startsWith('node:')));
  expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies).sort());
});
