// `npm test` runs with this, from the root. One run for all packages starts vitest once, and its
// workers load and compile each built package once.
import onePackage from './vitest.config.js';

export default {
  ...onePackage,
  test: {
    ...onePackage.test,
    dir: '.',
    include: ['{packages,apps}/*/src/**/*.test.ts'],
    // Vitest would keep a core for its main process, which has little to do.
    maxWorkers: '100%',
  },
};
