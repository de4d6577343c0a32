// Joins the built modules of the package in the current folder into a few files, which Node loads in their place.
// Node takes most of a millisecond to find and load a module, and the command line needs hundreds. Bundlers for
// the browser get the single modules, which they can leave out one by one.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { build } from 'rolldown';

const SUFFIX = '.node.js';

for (const name of readdirSync('dist')) if (name.endsWith(SUFFIX)) rmSync(join('dist', name));
await build({
  input: ['dist/index.js', 'dist/internal.js', 'dist/main.js'].filter((path) => existsSync(path)),
  external: (specifier) => !/^(\.|dist\/)/.test(specifier) && !isAbsolute(specifier),
  // The files stay at the top of `dist`, so that a worker's script is still beside the code that starts it.
  output: {
    dir: 'dist',
    // The single modules keep their doc comments. Here they would be a fifth of what Node must read.
    comments: { jsdoc: false },
    entryFileNames: `[name]${SUFFIX}`,
    chunkFileNames: `[name]-part${SUFFIX}`,
  },
});
