// Compiles the assembly/kernels.ts of the package in the current folder into dist/wasm.js. The module is
// text there, so that no bundler or host needs setting up for it.
import { Buffer } from 'node:buffer';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { withIncludes } from './portable-source.js';

const ENTRY = 'assembly/kernels.ts';
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noAssert --use abort=';
/** For an entry that has a line `// @shared`: its memory is one that threads share, of up to 2 GiB. */
const SHARED_FLAGS = ' --enable threads --sharedMemory --maximumMemory 32768';

const { text, layouts, states } = withIncludes('assembly', readFileSync(ENTRY, 'utf8'));
const flags = /^\/\/ @shared$/m.test(text) ? FLAGS + SHARED_FLAGS : FLAGS;
const written = new Map();
const { error, stderr } = await asc.main([ENTRY, '-o', 'out.wasm', ...flags.split(' ')], {
  readFile(name, folder) {
    try {
      return name === ENTRY ? text : readFileSync(resolve(folder, name), 'utf8');
    } catch {
      // The compiler tries several names for each import.
      return null;
    }
  },
  writeFile: (name, contents) => written.set(name, contents),
});
if (error) throw new Error(stderr.toString());
// Hexadecimal keeps the bytes aligned, so it gzips a quarter smaller than base64.
const hex = Buffer.from(written.get('out.wasm')).toString('hex');
mkdirSync('dist', { recursive: true });
writeFileSync(
  'dist/wasm.js',
  `export default '${hex}';
export const layouts = ${JSON.stringify(layouts)};
export const states = ${JSON.stringify(states)};
`,
);
writeFileSync(
  'dist/wasm.d.ts',
  `declare const hex: string;
export default hex;
export declare const layouts: Record<string, [field: string, type: string][] | undefined>;
export declare const states: Record<string, string>;
`,
);
