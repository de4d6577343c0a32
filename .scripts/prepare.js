// npm cannot resolve `workspace:` dependencies, so an install from git gets one package, `tetkit`,
// with the built packages inside it. `tetkit/<name>` then stands for `@tetkit/<name>`.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installAndBuild, publishedPackages, root } from './pnpm.js';

const bundle = join(root, 'bundle');

function addToBundle({ folder, manifest }) {
  const destination = join(bundle, 'node_modules', manifest.name);
  for (const entry of ['package.json', ...manifest.files]) {
    cpSync(join(folder, entry), join(destination, entry), { recursive: true });
  }
  if (!manifest.exports) return;
  const reexport = `export * from '${manifest.name}';\n`;
  for (const extension of ['.js', '.d.ts']) {
    writeFileSync(join(bundle, basename(folder) + extension), reexport);
  }
}

// pnpm runs this too, when it installs a clone, which needs no bundle.
if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  installAndBuild();
  rmSync(bundle, { recursive: true, force: true });
  for (const entry of publishedPackages()) addToBundle(entry);
}
