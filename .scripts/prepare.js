// Builds the bundle of the package `tetkit`, before it is packed or installed from git.
import { copyBundle } from './bundle.js';
import { installAndBuild, isRunByPnpm } from './pnpm.js';

// npm runs `prepare` for both. pnpm also runs it whenever it installs a clone, which needs no copies, so there it is `prepack`.
if (process.argv[2] === (isRunByPnpm() ? 'prepack' : 'prepare')) {
  installAndBuild();
  copyBundle();
}
