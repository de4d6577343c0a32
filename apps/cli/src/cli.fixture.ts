import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@tetkit/io';
import { expect, onTestFinished } from 'vitest';

export const BIN = fileURLToPath(new URL('../bin/tetkit.js', import.meta.url));
export const example = (name) =>
  fileURLToPath(new URL(`../../../docs/examples/${name}`, import.meta.url));
export const KNOT = example('knot.stl');
export const BALL = ['--formula', 'sqrt(x^2+y^2+z^2)-1', '--bounds=-1,-1,-1,1,1,1'];

/** A folder with the given files, which lasts for one test, and the command run in it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tetkit-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const run = (...args) =>
    spawnSync(process.execPath, [BIN, ...args], { cwd: folder, encoding: 'utf8' });
  return {
    folder,
    run,
    read: (name) => readMesh(readFileSync(join(folder, name)), name),
    json(...args) {
      const { status, stdout, stderr } = run(...args, '--json');
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
  };
}
