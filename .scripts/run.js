// The npm scripts of a clone: each installs and builds what is missing, then does its job.
import { spawn } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { linkBundle } from './bundle.js';
import { installAndBuild, pnpm, root } from './pnpm.js';

/** The exit code that shells give a program stopped by Ctrl-C. */
const INTERRUPTED = 130;

/** Runs a program of this repository in the folder where npm was called, and ends as it does. */
function runProgram(path, args) {
  const child = spawn(process.execPath, [join(root, path), ...args], {
    stdio: 'inherit',
    cwd: process.env.INIT_CWD,
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  child.on('exit', (code) => process.exit(code ?? INTERRUPTED));
}

function buildSite() {
  pnpm(['exec', 'typedoc', '--options', '.config/typedoc.json']);
  cpSync(join(root, 'apps/demo/dist'), join(root, 'docs/site/demo'), { recursive: true });
}

/** Builds the site, and serves it to this machine alone. Vite prints the address, and takes arguments such as `--port`. */
function serveSite(args) {
  buildSite();
  const config = join(root, '.config/vite.site.config.js');
  runProgram('node_modules/vite/bin/vite.js', ['preview', '--config', config, ...args]);
}

const VITEST = ['vitest', 'run', '--config', '.config/vitest.workspace.config.js', '--root', '.'];

/** What each script does once all is built, given the arguments after `--`. */
const TASKS = {
  build: () => undefined,
  start: (args) => runProgram('apps/cli/bin/tetkit.js', args),
  bench: (args) => runProgram('apps/bench/dist/main.js', args),
  api: (args) => runProgram('.scripts/api-report.js', args),
  test: (args) => pnpm(['exec', ...VITEST, ...args]),
  'test:browser': (args) => pnpm(['--filter', '@tetkit/demo', 'test:browser', ...args]),
  demo: (args) => pnpm(['--filter', '@tetkit/demo', 'preview', ...args]),
  pictures: () => import('../apps/demo/browser/take-pictures.js'),
  docs: buildSite,
  site: serveSite,
};

const [task, ...args] = process.argv.slice(2);
if (!existsSync(join(root, 'apps/cli/dist'))) {
  console.error('Installing and building; the first time takes a minute.');
}
installAndBuild();
linkBundle();
await TASKS[task](args);
