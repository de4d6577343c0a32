// `npm test` runs with this, from the root. One run for all packages starts vitest once, and its
// workers load and compile each built package once.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import onePackage from './vitest.config.js';

/**
 * Gives a test the built form of its own package's modules too, since `npm test` builds first.
 * Vitest turns each use of an import in a source file into a call, which slows inner loops severalfold.
 */
const builtModules = {
  name: 'built-modules',
  enforce: 'pre',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return undefined;
    const path = join(dirname(importer), source);
    const built = path.replace(/([\\/]packages[\\/][\w-]+[\\/])src(?=[\\/])/, '$1dist');
    // Fixtures are not built.
    return built !== path && existsSync(built) ? built : undefined;
  },
};

export default {
  ...onePackage,
  plugins: [builtModules],
  test: {
    ...onePackage.test,
    dir: '.',
    include: ['{packages,apps}/*/src/**/*.test.ts'],
    // Vitest would keep a core for its main process, which has little to do.
    maxWorkers: '100%',
    // A larger young generation saves most collections of the tests' short-lived arrays.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
  },
};
