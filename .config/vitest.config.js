// The tests of every package run with this, from the package's folder.
export default {
  test: {
    dir: 'src',
    testTimeout: 120_000,
    isolate: false,
    // Built packages are loaded by Node itself, which runs them several times faster.
    server: { deps: { external: [/\/dist\//] } },
  },
};
