import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { formatTable } from './report.js';

const knot = fileURLToPath(new URL('../../../docs/examples/knot.stl', import.meta.url));
const main = fileURLToPath(new URL('../dist/main.js', import.meta.url));

test('a suite makes meshes of the size asked for, and reports each stage', () => {
  const { rows } = JSON.parse(
    execFileSync(
      process.execPath,
      [main, 'surfaces', knot, '--no-peers', '--scale', '0.02', '--repeats', '1', '--json'],
      { encoding: 'utf8' },
    ),
  );
  expect(rows).toHaveLength(1);
  expect(rows[0].cells / 20_000).toBeCloseTo(1.2, 0);
  expect(Object.keys(rows[0].stages)).toContain('filling');
});

test('the table leaves out peers that are missing', () => {
  const table = formatTable([
    { name: 'case', cells: 2e6, seconds: 0.5, ratios: { found: 2.345, missing: undefined } },
  ]);
  expect(table).toBe('case\n  2,000,000 cells in 0.5 s, 4 M a second\n  2.35× found');
});

test("a child's peak memory leaves out its parent's", () => {
  const ballast = Buffer.alloc(3e8, 1);
  const module = new URL('../dist/peak-memory.js', import.meta.url).href;
  const peak = Number(
    execFileSync(process.execPath, [
      '-e',
      `import('${module}').then(({ peakBytes }) => console.log(String(peakBytes())))`,
    ]),
  );
  expect(peak).toBeGreaterThan(1e7);
  expect(peak).toBeLessThan(ballast.length / 2);
});
