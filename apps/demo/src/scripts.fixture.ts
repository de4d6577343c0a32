/* Runs the demo's pipelines without a page, and the code and commands that they show. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@tetkit/io';
import ts from 'typescript';
import { onTestFinished } from 'vitest';
import { installInto } from '../../../.scripts/bundle.js';
import { PIPELINES } from './pipelines/catalogue.js';
import { readSettings } from './pipelines/controls.js';
import { hybrid } from './pipelines/hybrid.js';
import { pyramid } from './pipelines/pyramid.js';
import { stuffing } from './pipelines/stuffing.js';
import { workbench } from './workbench/workbench.js';

const DEMO = fileURLToPath(new URL('..', import.meta.url));
const MAKERS = { stuffing, hybrid, pyramid, file: workbench };

/** The scene for a query, or for settings whose lists are arrays, with its warnings and the stages that were run. */
export async function make(name, given, files = []) {
  const asText = ([key, value]) => [key, Array.isArray(value) ? JSON.stringify(value) : value];
  const query = new URLSearchParams(
    typeof given === 'string' ? given : Object.entries(given).map(asText),
  );
  const warnings = [];
  const stages = new Set();
  const task = {
    onLimits() {},
    onWarning: (warning) => warnings.push(warning),
    onProgress: ({ stage }) => stages.add(stage),
  };
  const settings = readSettings(PIPELINES[name].controls, query.toString());
  return { ...(await MAKERS[name](settings, task, files)), warnings, stages };
}

export const example = (name) => ({
  name,
  bytes: readFileSync(join(DEMO, '../../docs/examples', name)),
});

/** A folder for one test, with some files in it. */
export function withFiles(files) {
  const path = mkdtempSync(join(tmpdir(), 'tetkit-demo-'));
  onTestFinished(() => rmSync(path, { recursive: true }));
  for (const { name, bytes } of files) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), bytes);
  }
  const bytes = (name) => readFileSync(join(path, name));
  return { path, bytes, read: (name) => readMesh(bytes(name), name) };
}

/** Gives some commands to a real shell, in which `tetkit` is the real command line. */
export function runCommand(command, { path }) {
  const env = { ...process.env, NODE: process.execPath, BIN: join(DEMO, '../cli/bin/tetkit.js') };
  const script = `set -e\ntetkit() { "$NODE" "$BIN" "$@"; }\n${command}`;
  execFileSync('sh', ['-c', script], { cwd: path, env, stdio: 'pipe' });
}

/** Runs a program in a folder, and returns its exports. */
export async function runCode(code, { path }) {
  installInto(path);
  // Vitest leaves a file in this folder for Node itself to load.
  const file = join(path, 'node_modules/shown.mjs');
  writeFileSync(file, ts.transpile(code, { target: 'ES2023', module: 'ESNext' }));
  const before = process.cwd();
  process.chdir(path);
  try {
    return await import(/* @vite-ignore */ file);
  } finally {
    process.chdir(before);
  }
}

/** What strict TypeScript finds wrong with some programs. */
export function typeErrors(programs) {
  const files = programs.map((code, n) => ({ name: `${n}.mts`, bytes: code }));
  const { path } = withFiles(files);
  installInto(path);
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    verbatimModuleSyntax: true,
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
    lib: ['lib.es2023.d.ts'],
    types: ['node'],
    typeRoots: [join(DEMO, '../../node_modules/@types')],
  };
  const roots = files.map(({ name }) => join(path, name));
  return ts
    .getPreEmitDiagnostics(ts.createProgram(roots, options))
    .map(({ file, start, messageText }) => {
      const place = file?.text.slice(start).split('\n')[0];
      return `${ts.flattenDiagnosticMessageText(messageText, '\n')} at: ${place}`;
    });
}
