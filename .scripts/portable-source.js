// Turns portable TypeScript into AssemblyScript. A line `// @include PATH` of a package's assembly/kernels.ts stands
// for that file, less its imports: all included files share one scope. Such a file may hold
// - interfaces, one field to a line, of `number`, `Double`, `boolean`, `Vec3`, typed arrays and other interfaces;
// - constants, and tables of integers that are typed `readonly number[]`;
// - functions of those types that allocate nothing, have no closures, and never ask an array for its length.
// There a `number` is a 32-bit integer, and a `Double` is a double.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

const INTERFACE = /^(?:export )?interface (\w+) \{\n([^]*?)^\}/gm;
const FIELD = /^ {2}(\w+)(\??): (\w+);$/gm;
const TABLE = /const (\w+): readonly number\[\] = (\[[^\]]*\]);/g;
const DESTRUCTURING = /const \{([\w,\s]+)\} =\s+([\w.]+);/g;
const FUNCTION = /^(?:export )?(function [^]*?^\})/gm;

/** Engines do not inline WebAssembly, so functions of up to this many lines are inlined here. */
const INLINED_LINES = 18;

/** A record lies in memory as its fields in order, each aligned to its size: 8 bytes for a `Double` and 4 for the rest. */
function recordOf(name, fields) {
  const lines = fields.map(([, field, optional, type]) => {
    return type === 'boolean' ? `${field}: i32;` : `${field}: ${type}${optional ? ' | null' : ''};`;
  });
  return `@unmanaged class ${name} { ${lines.join(' ')} }`;
}

function declarationsOf(names, record) {
  return names
    .match(/\w+/g)
    .reduce((text, name) => `${text}const ${name} = ${record}.${name};`, '');
}

/**
 * The text of an entry file with all that it includes. `layouts` has the name and type of each field of each record,
 * and `states` has, for each function, the record that it takes first.
 */
export function withIncludes(folder, entry) {
  const layouts = {};
  const states = {};
  const translate = (source) =>
    source
      .replace(/^import [^;]*;/gm, '')
      .replace(/Pick<(\w+),[^>]*>/g, '$1')
      .replaceAll(' | number[]', '')
      .replace(INTERFACE, (_, name, body) => {
        const fields = [...body.matchAll(FIELD)];
        layouts[name] = fields.map(([, field, , type]) => [field, type]);
        return recordOf(name, fields);
      })
      .replace(TABLE, 'const $1 = changetype<Int32Array>(memory.data<i32>($2));')
      .replace(DESTRUCTURING, (_, names, record) => declarationsOf(names, record))
      .replace(FUNCTION, (_, code) => {
        const [, name, state] = /^function (\w+)\(\s*\w+: (\w+)/.exec(code);
        states[name] = state;
        return code.split('\n').length <= INLINED_LINES ? `@inline ${code}` : code;
      })
      .replace(/^export /gm, '')
      .replace(/\bnumber\b/g, 'i32');
  const text = entry.replace(/^\/\/ @include (.*)$/gm, (_, path) =>
    translate(readFileSync(join(folder, path), 'utf8')),
  );
  return { text, layouts, states };
}
