import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect } from 'vitest';
import { installInto } from '../../../.scripts/bundle.js';
import { ROOT } from './cli.fixture.js';
import { workspaceWithExamples } from './manual.fixture.js';

/** Ends the output of each program. */
const SEPARATOR = '\f';

/** Runs the programs that it is given in turn. In one process they share the cost of loading and compiling. */
const RUNNER = `
for (const file of process.argv.slice(2)) {
  await import('./' + file).catch(console.error);
  process.stdout.write('${SEPARATOR}');
  process.stderr.write('${SEPARATOR}');
}`;

/** Lets the programs in a folder import `tetkit`, as after an install. The packages' own READMEs import them as `@tetkit/<name>`. */
function linkPackages(folder) {
  installInto(folder);
  const modules = join(folder, 'node_modules');
  mkdirSync(join(modules, '@types'), { recursive: true });
  const links = {
    '@tetkit': 'packages',
    '@types/node': 'node_modules/@types/node',
    '@types/three': 'apps/demo/node_modules/@types/three',
    three: 'apps/demo/node_modules/three',
  };
  for (const [name, target] of Object.entries(links)) {
    symlinkSync(join(ROOT, target), join(modules, name), 'junction');
  }
}

/** Compiles files to JavaScript beside them, and returns their type errors. */
function compile(paths) {
  const options = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
  };
  const program = ts.createProgram(paths, options);
  const faults = ts.getPreEmitDiagnostics(program);
  program.emit();
  return faults.map(
    ({ file, messageText }) =>
      `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
  );
}

/** Expects programs to be well typed, to run beside the example files, and to print their `output`. */
export function expectProgramsToWork(programs) {
  const { folder } = workspaceWithExamples({
    'package.json': '{ "type": "module" }',
    'runner.js': RUNNER,
  });
  linkPackages(folder);
  for (const { name, code } of programs) writeFileSync(join(folder, `${name}.ts`), code);
  expect(compile(programs.map(({ name }) => join(folder, `${name}.ts`)))).toEqual([]);

  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['runner.js', ...programs.map(({ name }) => `${name}.js`)],
    { cwd: folder, encoding: 'utf8', env: {} },
  );
  expect(status, stderr).toBe(0);
  const printed = stdout.split(SEPARATOR);
  const complaints = stderr.split(SEPARATOR);
  for (const [n, { name, output }] of programs.entries()) {
    expect.soft(printed[n] + complaints[n], name).toBe(output);
  }
  expect(printed.at(-1) + complaints.at(-1), 'after the last program').toBe('');
}
