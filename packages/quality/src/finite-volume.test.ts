import { CellType } from '@tetkit/core';
import { expect, test } from 'vitest';
import { finiteVolumeMeasures, finiteVolumeReport } from './index.js';

/** A unit cube, and on it a hexahedron of some height whose top is shifted along x. */
function tower(height, shift) {
  const square = (x, z) => [x, 0, z, x + 1, 0, z, x + 1, 1, z, x, 1, z];
  return {
    points: Float64Array.from([...square(0, 0), ...square(0, 1), ...square(shift, 1 + height)]),
    cellTypes: Uint8Array.of(CellType.hexahedron, CellType.hexahedron, CellType.quad),
    cellOffsets: Int32Array.of(0, 8, 16, 20),
    cells: Int32Array.of(0, 1, 2, 3, 4, 5, 6, 7, 4, 5, 6, 7, 8, 9, 10, 11, 0, 3, 2, 1),
  };
}

test('upright boxes are orthogonal and not skew, and faces are not measured', () => {
  const measures = finiteVolumeMeasures(tower(0.01, 0));
  const expected = (...values) => [...values.map((value) => expect.closeTo(value, 6)), NaN];
  expect([...measures.nonOrthogonality]).toEqual(expected(0, 0));
  expect([...measures.skewness]).toEqual(expected(0, 0));
  expect([...measures.volumeRatio]).toEqual(expected(0.01, 0.01));
  expect([...measures.cellAspectRatio]).toEqual(expected(1, 100));
});

test('a sheared neighbour has the angle and the skewness of the line between the centres', () => {
  // The line rises by 1 as it runs 1 along x, so it passes the face 0.5 from its centre, at its very edge.
  expect(finiteVolumeReport(tower(1, 2)).nonOrthogonality.max).toBeCloseTo(45, 9);
  const { skewness } = finiteVolumeMeasures(tower(1, 2));
  expect(skewness[0]).toBeCloseTo(1, 9);
  // The top is a boundary face. The centre is 1 to the side of its own, and it reaches 0.5.
  expect(skewness[1]).toBeCloseTo(2, 9);
});
