// npm cannot resolve `workspace:` dependencies, so an install from git gets one package, `tetkit`,
// with the built packages inside it. `tetkit/<name>` then stands for `@tetkit/<name>`.
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installAndBuild, publishedPackages, root } from './pnpm.js';

if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  installAndBuild();
  const bundle = join(root, 'bundle');
  rmSync(bundle, { recursive: true, force: true });
  for (const { folder, manifest } of publishedPackages()) {
    for (const entry of ['package.json', ...manifest.files]) {
      cpSync(join(folder, entry), join(bundle, 'node_modules', manifest.name, entry), {
        recursive: true,
      });
    }
    for (const extension of manifest.exports ? ['.js', '.d.ts'] : []) {
      writeFileSync(
        join(bundle, basename(folder) + extension),
        `export * from '${manifest.name}';\n`,
      );
    }
  }
}
