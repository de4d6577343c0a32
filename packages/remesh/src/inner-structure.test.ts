import { validate } from '@tetkit/core';
import { expect, test } from 'vitest';
import { improve, simplify } from './index.js';
import { cubeWithInnerStructure, measureInnerStructure } from './inner-structure.fixture.js';

const RUNS = [
  ['improve', (mesh, task) => improve(mesh, { ...task, effort: 0.02 })],
  ['b-odt', (mesh, task) => improve(mesh, { ...task, method: 'b-odt', rounds: 3 })],
  ['simplify', (mesh, task) => simplify(mesh, { ...task, tets: 600 })],
];

function withWarnings(run, input) {
  const warnings = [];
  return { ...run(input, { onWarning: (warning) => warnings.push(warning) }), warnings };
}

test.each(RUNS)('%s keeps a sheet, curves and given vertices, flat or bent', (_, run) => {
  const bend = (x, y, z) => [
    x + 0.1 * Math.sin(4 * z),
    y,
    z + 0.1 * Math.sin(3 * x) * Math.cos(2 * y),
  ];
  for (const [map, limit] of [
    [undefined, 1e-12],
    [bend, 0.01],
  ]) {
    const input = cubeWithInnerStructure(8, map);
    const { mesh, reached, warnings } = withWarnings(run, input);
    expect([reached, validate(mesh).faults, warnings]).toEqual([true, [], []]);
    const [before, after] = [input, mesh].map(measureInnerStructure);
    for (const name of ['fault', 'well', 'cable']) {
      expect(Math.abs(after[name] / before[name] - 1), name).toBeLessThan(limit);
    }
    expect(after.sensors).toEqual(before.sensors);
  }
});

test('a sheet keeps its corners even where that costs the count', () => {
  const { mesh, reached } = simplify(cubeWithInnerStructure(4), { tets: 10 });
  expect(reached).toBe(false);
  expect(measureInnerStructure(mesh)).toMatchObject({
    fault: expect.closeTo(0.375, 12),
    well: 0.75,
    cable: 1,
  });
});

test('a wrinkled sheet that simplifying flattens is warned of', () => {
  const wrinkle = (x, y, z) => [
    x,
    y,
    z + 0.015 * Math.cos(8 * Math.PI * x) * Math.cos(8 * Math.PI * y),
  ];
  const input = cubeWithInnerStructure(8, wrinkle);
  const { mesh, warnings } = withWarnings(
    (given, task) => simplify(given, { ...task, tets: 150 }),
    input,
  );
  const loss = 100 * (1 - measureInnerStructure(mesh).fault / measureInnerStructure(input).fault);
  expect(warnings.find(({ code }) => code === 'structure-changed').message).toMatch(
    new RegExp(`sheet "fault" at .* fell by ${loss.toFixed(1)}%`),
  );
});
