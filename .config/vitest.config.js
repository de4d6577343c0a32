// The tests of every package run with this, from the package's folder.
export default {
  // This condition opens `@tetkit/<name>/fixtures`, which is never built or published.
  ssr: { resolve: { conditions: ['tetkit-tests', 'node'] } },
  test: {
    dir: 'src',
    testTimeout: 120_000,
    isolate: false,
    // Built packages are loaded by Node itself, which runs them several times faster.
    server: { deps: { external: [/\/dist\//] } },
  },
};
