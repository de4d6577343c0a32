import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { tetrahedralize } from '../index.js';

test('the nodes of flat walls stay in the middle of their edges, beside sheets and interfaces too', () => {
  const corners = [
    [0, 0, 0.85],
    [1, 0, 0.9],
    [1, 1, 0.9],
    [0, 1, 0.85],
  ];
  const horizon = [corners.slice(0, 3), [corners[0], ...corners.slice(2)]];
  const warnings = [];
  const { points, cells, cellOffsets, cellTypes } = tetrahedralize(
    toSoup([...boxTriangles(), ...horizon]),
    {
      size: 0.6,
      regions: true,
      order: 2,
      onWarning: (warning) => warnings.push(warning),
    },
  );
  const triangles = [...cellTypes.keys()].filter(
    (cell) => cellOffsets[cell + 1] - cellOffsets[cell] === 6,
  );
  const offsets = triangles.flatMap((cell) => {
    const [a, b, , middle] = cells.subarray(cellOffsets[cell]);
    return [0, 1, 2].map((k) =>
      Math.abs(points[3 * middle + k] - (points[3 * a + k] + points[3 * b + k]) / 2),
    );
  });
  expect(Math.max(...offsets)).toBeLessThan(0.004);
  expect(warnings).toEqual([]);
});
