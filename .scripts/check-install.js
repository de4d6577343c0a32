// Installs tetkit into an empty folder as a user would. There it runs the command, and the programs of the
// README and the guides exactly as they are printed, with TypeScript, Node and Vite.
// Usage: node .scripts/check-install.js tarballs|git
import { deepStrictEqual, ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';
import { examplesOf, promisedOutput } from './examples.js';
import { publishedPackages, readJson, root } from './pnpm.js';

const fromGit = process.argv[2] === 'git';
const examples = join(root, 'docs/examples');
const folder = mkdtempSync(join(tmpdir(), 'tetkit-install-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

const run = (command, args, cwd = folder) =>
  execFileSync(command, args, { cwd, stdio: ['ignore', 'inherit', 'inherit'] });
const printedBy = (command, args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8' });

function makeTarball() {
  run('npm', ['pack', '--loglevel', 'warn', '--pack-destination', folder], root);
  return `./tetkit-${readJson(join(root, 'package.json')).version}.tgz`;
}

/** Installs tetkit, with what the guides use beside it in the versions that the repository has. */
function install() {
  const manifests = ['package.json', 'apps/demo/package.json'].map((path) =>
    readJson(join(root, path)),
  );
  const ranges = Object.assign(
    {},
    ...manifests.flatMap((own) => [own.dependencies, own.devDependencies]),
  );
  const others = ['three', '@types/three', '@types/node'].map((name) => `${name}@${ranges[name]}`);
  const tetkit = fromGit ? `git+${pathToFileURL(root)}` : makeTarball();
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
  run('npm', ['install', '--no-audit', '--no-fund', tetkit, ...others]);
}

/** Copies the example files. Those of a guide are in a folder of its name, and go beside the others. */
function copyExamples(guides) {
  const ofGuides = guides.map((page) => join(examples, basename(page, '.md'))).filter(existsSync);
  const filter = (path) => basename(path) !== 'package.json';
  for (const from of [examples, ...ofGuides]) cpSync(from, folder, { recursive: true, filter });
}

/** A program that imports every package, and uses threads. */
function everyPackage() {
  const reexports = publishedPackages()
    .filter(({ manifest }) => manifest.exports)
    .map((entry, n) => `export * as package${n} from 'tetkit/${basename(entry.folder)}';`);
  const code = `${reexports.join('\n')}
import { validate, type TetMesh } from 'tetkit/core';
import { sphere } from 'tetkit/fields';
import { stuffAsync } from 'tetkit/stuffing';

const onWarning = ({ message }: { message: string }) => console.log(message);
const mesh: TetMesh = await stuffAsync(sphere(1), { size: 0.03, threads: 2, onWarning });
console.log(validate(mesh).valid);
// @ts-expect-error The types are real, so a wrong argument is refused.
export const wrong = () => sphere('1');
`;
  return { name: 'every-package', code, output: 'true\n' };
}

function programsOf(page) {
  const name = basename(page, '.md');
  return examplesOf(page).programs.map((program, n) => ({ ...program, name: `${name}-${n + 1}` }));
}

/** Compiles programs strictly, runs them, and compares what they print with their comments. */
function checkPrograms(programs) {
  for (const { name, code } of programs) writeFileSync(join(folder, `${name}.ts`), code);
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  const flags = '--strict --module nodenext --target es2023 --types node';
  run(process.execPath, [tsc, ...flags.split(' '), ...programs.map(({ name }) => `${name}.ts`)]);
  for (const { name, output } of programs) {
    deepStrictEqual(printedBy(process.execPath, [`${name}.js`]), output, name);
    console.log(`${name} runs unchanged`);
  }
}

/** Runs the script of the soft body's guide, and bundles its page. */
async function checkSoftBody() {
  const promised = promisedOutput(readFileSync(join(folder, 'drop.js'), 'utf8'));
  deepStrictEqual(printedBy(process.execPath, ['drop.js']), promised);
  const { output } = await build({ root: folder, logLevel: 'error', build: { write: false } });
  ok(output.some(({ moduleIds = [] }) => moduleIds.some((id) => id.includes('/tetkit/bundle/'))));
  console.log('soft-body runs unchanged, and Vite bundles its page');
}

/** Each of these but the first needs a decoder in WebAssembly, which the install must have brought and must be able to find. */
const MATERIALS = { 'knot.stl': 1, 'stand.step': 3, 'pawn-draco.glb': 1, 'pawn-meshopt.glb': 1 };

function checkCommand() {
  const tetkit = join(folder, 'node_modules/.bin/tetkit');
  for (const [name, count] of Object.entries(MATERIALS)) {
    const { tets, audit } = JSON.parse(
      printedBy(tetkit, ['mesh', name, '-o', 'out.vtu', '--json']),
    );
    deepStrictEqual(audit.materials.length, count, `the materials of ${name}`);
    console.log(`${name}: ${tets} tets`);
  }
  const batch = printedBy(tetkit, ['mesh', 'pawn.glb', '--method', 'stuff', '--out-dir', 'batch']);
  deepStrictEqual(JSON.parse(batch).status, 'done');
}

const guides = readdirSync(join(root, 'docs/guides')).map((name) =>
  join(root, 'docs/guides', name),
);
install();
copyExamples(guides);
checkPrograms([everyPackage(), ...[join(root, 'README.md'), ...guides].flatMap(programsOf)]);
await checkSoftBody();
checkCommand();
console.log(`Installing from ${fromGit ? 'git' : 'the tarball'} works.`);
