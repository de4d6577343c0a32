// Installs tetkit into an empty folder as a user would, then runs the command and a typed program.
// Usage: node .scripts/check-install.js tarballs|git
import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installAndBuild, pnpm, publishedPackages, root } from './pnpm.js';

const fromGit = process.argv[2] === 'git';
const prefix = fromGit ? 'tetkit' : '@tetkit';
const folder = mkdtempSync(join(tmpdir(), 'tetkit-install-'));
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: folder, stdio: ['ignore', 'inherit', 'inherit'] });
process.on('exit', () => rmSync(folder, { recursive: true }));

writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }\n');
if (fromGit) {
  run('npm', 'install', `git+${pathToFileURL(root)}`);
} else {
  installAndBuild();
  pnpm(['--recursive', '--filter', '@tetkit/*', 'pack', '--pack-destination', folder], {
    quiet: true,
  });
  const tarballs = readdirSync(folder).filter(
    (name) => name.endsWith('.tgz') && !/bench|demo/.test(name),
  );
  run('npm', 'install', ...tarballs.map((name) => `./${name}`));
}

const libraries = publishedPackages().filter(({ manifest }) => manifest.exports);
const reexports = libraries.map(
  ({ manifest }, n) =>
    `export * as package${n} from '${manifest.name.replace('@tetkit', prefix)}';`,
);
writeFileSync(
  join(folder, 'use.ts'),
  `${reexports.join('\n')}
import { validate, type TetMesh } from '${prefix}/core';
import { sphere } from '${prefix}/fields';
import { stuffAsync } from '${prefix}/stuffing';

const onWarning = ({ message }: { message: string }): never => { throw new Error(message); };
const mesh: TetMesh = await stuffAsync(sphere(1), { size: 0.03, threads: 2, onWarning });
if (!validate(mesh).valid) throw new Error('the mesh is not valid');
// @ts-expect-error The types are real, so a wrong argument is refused.
export const wrong = () => sphere('1');
`,
);
const tsc = join(root, 'node_modules/typescript/bin/tsc');
run(process.execPath, tsc, '--strict', '--module', 'nodenext', '--target', 'es2023', 'use.ts');
run(process.execPath, 'use.js');

const tetkit = join(folder, 'node_modules/.bin/tetkit');
run(tetkit, 'mesh', join(root, 'docs/examples/knot.stl'), '--size', '2%', '-o', 'knot.vtu');

// Each of these needs a decoder in WebAssembly, which the install must have brought and must be able to find.
const MATERIALS = { 'stand.step': 3, 'pawn-draco.glb': 1, 'pawn-meshopt.glb': 1 };
for (const [name, count] of Object.entries(MATERIALS)) {
  copyFileSync(join(root, 'docs/examples', name), join(folder, name));
  const printed = execFileSync(tetkit, ['mesh', name, '-o', 'out.vtu', '--json'], { cwd: folder });
  const { tets, audit } = JSON.parse(printed);
  deepStrictEqual(audit.materials.length, count, `the materials of ${name}`);
  console.log(`${name}: ${tets} tets`);
}
console.log(`Installing from ${fromGit ? 'git' : 'tarballs'} works.`);
