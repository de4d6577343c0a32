import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readMesh } from '@tetkit/io';
import { expect, onTestFinished } from 'vitest';
// The built program is the one that can start a batch's children, and Node runs it faster.
import { runCommandLine } from '../dist/program.js';

export const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
export const BIN = join(ROOT, 'apps/cli/bin/tetkit.js');
export const example = (name) => join(ROOT, 'docs/examples', name);
export const KNOT = example('knot.stl');
export const BALL = ['--formula', 'sqrt(x^2+y^2+z^2)-1', '--bounds=-1,-1,-1,1,1,1'];

/** The arguments in a line that has no quotes. */
export const words = (line) => line.split(' ');

/** An output that keeps what is written to it. */
function recorder(isTTY = false) {
  return {
    isTTY,
    text: '',
    write(text) {
      this.text += text;
    },
  };
}

/** A folder with the given files, which lasts for one test, and ways to run the command in it. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tetkit-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);

  /** Runs the command in this process, with some variables, and perhaps as if on a terminal. */
  async function runWith({ env = {}, isTTY = false }, ...args) {
    const stdout = recorder();
    const stderr = recorder(isTTY);
    const status = await runCommandLine(args, { folder, env, stdout, stderr });
    return { status, stdout: stdout.text, stderr: stderr.text };
  }
  const run = (...args) => runWith({}, ...args);
  const bytes = (name) => readFileSync(join(folder, name));
  return {
    folder,
    runWith,
    run,
    /** Runs the command in a process of its own, which is slow. */
    spawn: (...args) =>
      spawnSync(process.execPath, [BIN, ...args], { cwd: folder, encoding: 'utf8' }),
    /** The summary of a command that must succeed. */
    async json(...args) {
      const { status, stdout, stderr } = await run(...args, '--json');
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    },
    bytes,
    read: (name) => readMesh(bytes(name), name),
  };
}
