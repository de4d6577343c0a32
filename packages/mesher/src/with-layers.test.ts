import { boxTriangles, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { tetrahedralizeWithLayers } from './index.js';

test('half a body gets layers that end on the cut, with a height that is a share of the whole body', () => {
  const { walls } = tetrahedralizeWithLayers(toSoup(boxTriangles()), {
    bounds: [0.5, -1, -1, 2, 2, 2],
    size: 0.5,
    layers: 2,
    firstLayer: '0.1%',
  });
  expect(walls).toMatchObject([{ area: expect.closeTo(3, 9), coverage: 1 }]);
  expect(walls[0].firstHeight / (0.001 * Math.sqrt(3))).toBeCloseTo(1, 1);
});
