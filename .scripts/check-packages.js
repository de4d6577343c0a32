// Tries each package as it would be published: publint, an install with only its own dependencies,
// its README's example there, and for some the size of a bundle.
import { deepStrictEqual, ok } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import ts from 'typescript';
import { build } from 'vite';
import { examplesOf } from './examples.js';
import { installAndBuild, pnpm, publishedPackages } from './pnpm.js';

const MAX_GZIPPED_BYTES = { '@tetkit/tetra-split': 10_000, '@tetkit/stuffing': 40_000 };

const scratch = mkdtempSync(join(tmpdir(), 'tetkit-packages-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));
installAndBuild();
pnpm(['--recursive', '--filter', '@tetkit/*', 'pack', '--pack-destination', scratch], {
  quiet: true,
});

const packages = new Map(publishedPackages().map((entry) => [entry.manifest.name, entry]));
const ownDependencies = (name) =>
  Object.keys(packages.get(name).manifest.dependencies ?? {}).filter((other) =>
    packages.has(other),
  );
const withDependencies = (name) => [name, ...ownDependencies(name).flatMap(withDependencies)];
const tarballOf = (name) =>
  join(scratch, `${name.slice(1).replace('/', '-')}-${packages.get(name).manifest.version}.tgz`);

/** The size of every export in one bundle, then of each worker script, which a page loads only when it uses threads. */
async function gzippedBytes(project, name) {
  const input = join(project, 'everything.js');
  writeFileSync(input, `export * from '${name}';\n`);
  const { output } = await build({
    root: project,
    logLevel: 'error',
    worker: { format: 'es' },
    build: { write: false, rollupOptions: { input, preserveEntrySignatures: 'strict' } },
  });
  return output.map((file) => gzipSync(file.code ?? file.source).length);
}

async function lint(name) {
  const tarball = new Uint8Array(readFileSync(tarballOf(name))).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, level: 'warning' });
  const faults = messages.map((message) => `${name}: ${formatMessage(message, pkg)}`);
  deepStrictEqual(faults, []);
}

/** Makes a project that has a package and only what it depends on. */
function installAlone(project, name) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  const tarballs = [...new Set(withDependencies(name))].map(tarballOf);
  execFileSync('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...tarballs], {
    cwd: project,
  });
}

/** Runs the first program of a package's README. */
function checkExample(project, name) {
  const [{ code, output }] = examplesOf(join(project, 'node_modules', name, 'README.md')).programs;
  writeFileSync(join(project, 'example.js'), ts.transpile(code, { module: ts.ModuleKind.ESNext }));
  const options = { cwd: project, encoding: 'utf8', env: {} };
  deepStrictEqual(execFileSync(process.execPath, ['example.js'], options), output);
}

async function checkSize(project, name) {
  const limit = MAX_GZIPPED_BYTES[name];
  const sizes = await gzippedBytes(project, name);
  console.log(`${name} bundles to ${sizes.join(' + ')} bytes`);
  ok(Math.max(...sizes) < limit, `${name} is over its limit of ${limit} bytes`);
}

for (const [name, { folder, manifest }] of packages) {
  await lint(name);
  if (!manifest.exports) continue;
  const project = join(scratch, basename(folder));
  installAlone(project, name);
  checkExample(project, name);
  console.log(`${name} works alone`);
  if (name in MAX_GZIPPED_BYTES) await checkSize(project, name);
}
