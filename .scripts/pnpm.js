import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** The folder and manifest of each package that is published. */
export function publishedPackages() {
  return ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => join(root, group, name)))
    .map((folder) => ({ folder, manifest: readJson(join(folder, 'package.json')) }))
    .filter(({ manifest }) => !manifest.private);
}

/** Whether pnpm, and not npm, started the script that is running. */
export const isRunByPnpm = () => process.env.npm_config_user_agent?.startsWith('pnpm') ?? false;

/** Runs the pinned pnpm through npx, so that only Node and npm are needed. Exits if it fails. */
export function pnpm(args, { quiet = false } = {}) {
  const { status, stdout, stderr } = spawnSync(
    'npx',
    ['-y', readJson(join(root, 'package.json')).packageManager, ...args],
    {
      cwd: root,
      stdio: quiet ? 'pipe' : 'inherit',
      shell: process.platform === 'win32',
      env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1', TURBO_NO_UPDATE_NOTIFIER: '1' },
    },
  );
  if (status === 0) return;
  if (quiet) process.stderr.write(`${stdout}${stderr}`);
  process.exit(status ?? 1);
}

export function installAndBuild() {
  // pnpm's automatic install only warns when it fails, so it is run by itself.
  pnpm(['install', '--frozen-lockfile', '--config.confirm-modules-purge=false'], { quiet: true });
  pnpm(['exec', 'turbo', 'run', 'build', '--output-logs=errors-only'], { quiet: true });
}
