// The npm scripts of a clone: each installs and builds what is missing, then does its job.
import { spawn } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { installAndBuild, pnpm, root } from './pnpm.js';

const PROGRAMS = { start: 'apps/cli/bin/tetkit.js', bench: 'apps/bench/dist/main.js' };
const [task, ...args] = process.argv.slice(2);

if (!existsSync(join(root, 'apps/cli/dist'))) {
  console.error('Installing and building; the first time takes a minute.');
}
if (task === 'test') {
  pnpm(['install', '--frozen-lockfile'], { quiet: true });
  pnpm(['exec', 'turbo', 'run', 'test', ...args]);
} else {
  installAndBuild();
}
if (task === 'demo') pnpm(['--filter', '@tetkit/demo', 'preview', ...args]);
if (task === 'test:browser') pnpm(['--filter', '@tetkit/demo', 'test:browser', ...args]);
if (task === 'pictures') await import('../apps/demo/browser/take-pictures.js');
if (task === 'docs') {
  pnpm(['exec', 'typedoc', '--options', '.config/typedoc.json']);
  cpSync(join(root, 'apps/demo/dist'), join(root, 'docs/site/demo'), { recursive: true });
}
if (task in PROGRAMS) {
  const child = spawn(process.execPath, [join(root, PROGRAMS[task]), ...args], {
    stdio: 'inherit',
    cwd: process.env.INIT_CWD,
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? 130));
}
