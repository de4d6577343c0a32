import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './cli.fixture.js';

/** A package may depend only on earlier rows. The packages of one row stand alone. */
const ROWS = [
  'core',
  'workers',
  'quality',
  'surface',
  'fields',
  'io',
  'cad',
  'lattice',
  'octree',
  'stencils',
  'delaunay',
  'editing',
  'smoothing',
  'remesh',
  'tetra-split',
  'isosurface',
  'elements',
  'pyramid-fe',
  'stuffing cleaving envelope red-green particles meccano layers',
  'fem',
  'mesher',
  'cli demo bench',
];

/** What two packages share belongs in a public API or in core. This many imported names are let off. */
const MAX_INTERNAL_IMPORTS = 60;

/** The folders of a package that hold code. */
const CODE_FOLDERS = ['src', 'assembly', 'bin', 'browser'];

/** An import, or an export from another module, as Prettier lays it out. */
const STATIC_IMPORT =
  /^(?:import|export) (?:(?:type )?(?<clause>(?:\w+, )?\{[^}]*\}|\*(?: as \w+)?|\w+) from )?'(?<from>[^']+)'/gm;
const DYNAMIC_IMPORT = /\bimport\(\s*'(?<from>[^']+)'/g;

const rowOf = (name) =>
  ROWS.findIndex((row) => row.split(' ').includes(name.replace('@tetkit/', '')));
const readText = (path) => readFileSync(join(ROOT, path), 'utf8');
const manifestOf = (folder) => JSON.parse(readText(join(folder, 'package.json')));
const isSource = (file) => /\/(src|assembly)\/.*(?<!\.test|\.fixture)\.ts$/.test(file);

/** The code files of a package, as paths from the root. */
function filesIn(folder) {
  return CODE_FOLDERS.map((name) => `${folder}/${name}`)
    .filter((path) => existsSync(join(ROOT, path)))
    .flatMap((path) =>
      readdirSync(join(ROOT, path), { recursive: true }).map((file) => `${path}/${file}`),
    )
    .filter((file) => /\.(ts|m?js)$/.test(file))
    .map((file) => file.replaceAll('\\', '/'));
}

/** The imports of a file, those of types included. A relative one has a `target`, from the root. */
function importsOf(file) {
  const text = readText(file);
  return [...text.matchAll(STATIC_IMPORT), ...text.matchAll(DYNAMIC_IMPORT)].map((match) => {
    const { clause = '*', from } = match.groups;
    const target = from.startsWith('.') ? posix.join(posix.dirname(file), from) : undefined;
    return { file, clause, from, target };
  });
}

const FOLDERS = ['packages', 'apps'].flatMap((group) =>
  readdirSync(join(ROOT, group)).map((name) => `${group}/${name}`),
);
const IMPORTS = new Map(FOLDERS.map((folder) => [folder, filesIn(folder).flatMap(importsOf)]));

/** Some cycles of a graph, each as its path; at least one if it has any. */
function cyclesOf(successors) {
  const cycles = [];
  const finished = new Set();
  function visit(node, path) {
    if (finished.has(node)) return;
    if (path.includes(node)) {
      cycles.push([...path.slice(path.indexOf(node)), node].join(' → '));
      return;
    }
    for (const next of successors.get(node) ?? []) visit(next, [...path, node]);
    finished.add(node);
  }
  for (const node of successors.keys()) visit(node, []);
  return cycles;
}

test.each(FOLDERS)('%s keeps to its layer, and declares just what it imports', (folder) => {
  const { name, dependencies = {}, private: isPrivate } = manifestOf(folder);
  expect(rowOf(name)).toBeGreaterThanOrEqual(0);
  for (const [dependency, range] of Object.entries(dependencies)) {
    if (dependency.startsWith('@tetkit/')) {
      expect(rowOf(dependency), dependency).toBeLessThan(rowOf(name));
    } else if (!isPrivate) {
      // An install from git gets its third-party packages from the root manifest.
      expect(manifestOf('.').dependencies[dependency], dependency).toBe(range);
    }
  }
  const imported = IMPORTS.get(folder)
    .filter(({ file }) => isSource(file) && !file.endsWith('-node.ts'))
    .flatMap(({ from }) => /^(@[\w-]+\/)?\w[\w:-]*/.exec(from)?.[0] ?? [])
    .filter((specifier) => !(folder.startsWith('apps') && specifier.startsWith('node:')));
  expect([...new Set(imported)].sort()).toEqual(Object.keys(dependencies).sort());
});

test.each(FOLDERS)('%s imports other packages by name, not by path', (folder) => {
  const isInOther = (path) =>
    FOLDERS.some((other) => other !== folder && path.startsWith(`${other}/`));
  const byPath = IMPORTS.get(folder).filter(({ target }) => target && isInOther(target));
  expect(byPath.map(({ file, from }) => `${file}: ${from}`)).toEqual([]);
});

test.each(FOLDERS)('the source files of %s form no import cycle', (folder) => {
  const moduleOf = (path) => posix.relative(folder, path).replace(/\.[jt]s$/, '');
  const successors = new Map();
  for (const { file, target } of IMPORTS.get(folder)) {
    if (!target || !isSource(file)) continue;
    const module = moduleOf(file);
    if (!successors.has(module)) successors.set(module, new Set());
    successors.get(module).add(moduleOf(target));
  }
  expect(cyclesOf(successors)).toEqual([]);
});

test("few names are imported from internal entry points other than core's", () => {
  const internal = [...IMPORTS.values()]
    .flat()
    .filter(({ from }) => /^@tetkit\/(?!core\/)[\w-]+\/internal$/.test(from));
  const uncountable = internal.filter(({ clause }) => !clause.startsWith('{'));
  expect(uncountable).toEqual([]);
  const names = internal.flatMap(({ file, clause }) =>
    clause.match(/\w[^,}]*/g).map((name) => `${file}: ${name.trim()}`),
  );
  expect(names.length, `such as ${names.slice(0, 10).join(', ')}`).toBeLessThanOrEqual(
    MAX_INTERNAL_IMPORTS,
  );
});
