// Runs before one package is packed. Only pnpm turns `workspace:` into versions, and without that nobody can install the tarball.
import { isRunByPnpm, readJson, root } from './pnpm.js';

const { name, dependencies = {}, devDependencies = {} } = readJson('package.json');
const ranges = Object.values({ ...dependencies, ...devDependencies });
if (!isRunByPnpm() && ranges.some((range) => range.startsWith('workspace:'))) {
  const { packageManager } = readJson(`${root}package.json`);
  console.error(`npm would leave "workspace:" dependencies in ${name}, so that it could not be installed.
For all of tetkit in one tarball, run this in ${root}: npm pack
For this package alone, run "npm run build" there, and then here: npx ${packageManager} pack`);
  process.exit(1);
}
