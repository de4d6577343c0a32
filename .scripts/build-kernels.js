// Compiles the assembly/kernels.ts of the package in the current folder into dist/wasm.js. The module is
// text there, so that no bundler or host needs setting up for it.
import { Buffer } from 'node:buffer';
import { mkdirSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noAssert --use abort=';

const written = new Map();
const { error, stderr } = await asc.main(
  ['assembly/kernels.ts', '-o', 'out.wasm', ...FLAGS.split(' ')],
  { writeFile: (name, contents) => written.set(name, contents) },
);
if (error) throw new Error(stderr.toString());
const base64 = Buffer.from(written.get('out.wasm')).toString('base64');
mkdirSync('dist', { recursive: true });
writeFileSync('dist/wasm.js', `export default '${base64}';\n`);
writeFileSync('dist/wasm.d.ts', 'declare const base64: string;\nexport default base64;\n');
