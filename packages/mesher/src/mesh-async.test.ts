import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { tetrahedralize, tetrahedralizeAsync } from './index.js';

const box = toSoup(boxTriangles());

test('a surface is meshed in a worker, with the same result and warnings, while timers run', async () => {
  const sheet = [
    [
      [0.2, 0.2, 0.5],
      [0.8, 0.2, 0.5],
      [0.2, 0.8, 0.5],
    ],
  ];
  const input = toSoup([...boxTriangles(), ...sheet]);
  const warnings = [];
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  const onWarning = ({ code }) => warnings.push(code);
  const mesh = await tetrahedralizeAsync(input, { size: 0.5, onWarning });
  clearInterval(timer);
  expect(ticks).toBeGreaterThan(0);
  expect(warnings).toEqual(['surface-dropped']);
  expect(mesh).toEqual(tetrahedralize(input, { size: 0.5 }));
});

test('an error keeps its code, and an abort ends the work before its next stage', async () => {
  await expect(tetrahedralizeAsync(box, { size: -1 })).rejects.toMatchObject({
    code: 'bad-option',
  });
  const controller = new AbortController();
  const stages = [];
  const onProgress = ({ stage }) => {
    stages.push(stage);
    setTimeout(() => controller.abort());
  };
  const meshing = tetrahedralizeAsync(box, { size: 0.01, onProgress, signal: controller.signal });
  await expect(meshing).rejects.toMatchObject({ code: 'aborted' });
  expect(stages).not.toContain('auditing');
});

test('an option that is a function is worked on by the calling thread', async () => {
  const mesh = await tetrahedralizeAsync(box, { size: 0.6, sizing: () => 0.5 });
  expect(mesh.audit.materials[0].volume).toBeCloseTo(1, 9);
});
