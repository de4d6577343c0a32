import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { installInto } from '../../../.scripts/bundle.js';
import { promisedOutput } from '../../../.scripts/examples.js';
import { ROOT } from './cli.fixture.js';
import { workspaceWithExamples } from './manual.fixture.js';

test('the soft body of the guide falls, is squashed and springs back, with its surface', () => {
  const { folder, bytes } = workspaceWithExamples({}, ['docs/guides/soft-body.md']);
  installInto(folder);
  const three = 'node_modules/three';
  symlinkSync(join(ROOT, 'apps/demo', three), join(folder, three), 'junction');

  const options = { cwd: folder, encoding: 'utf8', env: {} } as const;
  const { stdout, stderr } = spawnSync(process.execPath, ['drop.js'], options);
  expect(stderr).toBe('');
  expect(stdout).toContain('true');
  expect(stdout).toBe(promisedOutput(bytes('drop.js').toString()));
});
