import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { installInto } from '../../../.scripts/bundle.js';
import { ROOT, workspace } from './cli.fixture.js';

test('shares, and arrays of any kind, type-check and give what numbers and doubles give', () => {
  const { folder } = workspace({
    'package.json': '{ "type": "module" }',
    'calls.ts': readFileSync(new URL('any-arguments.fixture.ts', import.meta.url)),
  });
  installInto(folder);
  const program = ts.createProgram([join(folder, 'calls.ts')], {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
  });
  const faults = ts.getPreEmitDiagnostics(program);
  expect(faults.map((fault) => ts.flattenDiagnosticMessageText(fault.messageText, ' '))).toEqual(
    [],
  );
  program.emit();
  const ran = spawnSync(process.execPath, ['calls.js'], { cwd: folder, encoding: 'utf8' });
  expect(ran).toMatchObject({ status: 0, stdout: '', stderr: '' });
});
