import { cellShape, CellType, hybridBlock } from '@tetkit/core';
import { curvedQualityReport } from '@tetkit/quality';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** The image of the unit tet under a quadratic map, which a ten-node tet follows exactly. */
function mapped(map) {
  const places = cellShape(CellType.tet10).nodes.map((node) =>
    [1, 2, 3].map((corner) => (node.includes(corner) ? 1 / node.length : 0)),
  );
  return {
    points: Float64Array.from(places.flatMap((place) => map(...place))),
    cellTypes: Uint8Array.of(CellType.tet10),
    cellOffsets: Int32Array.of(0, 10),
    cells: Int32Array.from(places.keys()),
  };
}

test('a mesh without ten-node tets has no report', () => {
  expect(curvedQualityReport(hybridBlock(2))).toBeUndefined();
});

test('the ratio and the volume are exact at any scale and place', () => {
  for (const [scale, shift] of [
    [1, 0],
    [1e-6, 0],
    [1, 1e6],
  ]) {
    // The Jacobian is 0.25 + 1.5x, and the corners stay.
    const report = curvedQualityReport(
      mapped((x, y, z) => [0.25 * x + 0.75 * x * x, y, z].map((c) => scale * c + shift)),
    );
    expect(report.jacobianRatio.min).toBeCloseTo(0.25, 8);
    expect(report.addedVolume / scale ** 3).toBeCloseTo((0.625 - 1) / 6, 8);
    expect(report.folded).toBe(0);
  }
});

test('a least value between the nodes is found, and a fold there is counted', () => {
  const share = fc.integer({ min: 15, max: 35 }).map((n) => n / 100);
  fc.assert(
    fc.property(share, fc.constantFrom(-0.002, 0.002, 0.05), (a, lowest) => {
      // The Jacobian is least at x = a, y = 0, where no node is.
      const map = (x, y, z) => [((x - a) ** 2 - y * y) / 2 - lowest * y, (x - a) * y + x, z];
      const jacobian = (x, y) => (x - a) ** 2 + (y + lowest) * (y + 1);
      const [o, u, v] = [map(0, 0, 0), map(1, 0, 0), map(0, 1, 0)];
      const straight = (u[0] - o[0]) * (v[1] - o[1]) - (u[1] - o[1]) * (v[0] - o[0]);
      const report = curvedQualityReport(mapped(map));
      expect(report.jacobianRatio.min).toBeCloseTo(jacobian(a, 0) / straight, 3);
      expect(report.folded).toBe(lowest < 0 ? 1 : 0);
    }),
    { seed: 1, numRuns: 20 },
  );
});
