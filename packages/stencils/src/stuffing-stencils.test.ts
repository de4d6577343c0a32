import { boundaryFaces, orient } from '@tetkit/core';
import { EDGE_ENDS, EDGE_STARTS } from '@tetkit/core/internal';
import { CUBE_TETS } from '@tetkit/lattice';
import { expect, test } from 'vitest';
import { stencilOf } from './stencil-of.js';
import { signsOfCase, stencilCase, stuffingStencils, twistOf } from './stuffing-stencils.js';

const table = stuffingStencils();
const stencil = (twist, signs) => {
  const index = stencilCase(twist, ...signs);
  return Int32Array.from(table.nodes.subarray(table.starts[index], table.starts[index + 1]));
};
const cases = Array.from({ length: 81 }, (_, index) => signsOfCase(index)).filter((signs) =>
  signs.some(Boolean),
);

test('a stencil and that of the opposite signs fill the lattice tet and share their interface', () => {
  for (const tet of CUBE_TETS) {
    const cuts = [0, 1, 2, 3, 4, 5].map((e) =>
      tet[EDGE_STARTS[e]].map((x, k) => x + (0.3 + 0.07 * e) * (tet[EDGE_ENDS[e]][k] - x)),
    );
    const points = Float64Array.from([...tet, ...cuts].flat());
    for (const signs of cases) {
      const tets = Int32Array.of(
        ...stencil(twistOf(tet), signs),
        ...stencil(
          twistOf(tet),
          signs.map((s) => -s),
        ),
      );
      const volumes = Array.from({ length: tets.length / 4 }, (_, t) =>
        orient(points, ...tets.subarray(4 * t, 4 * t + 4)),
      );
      expect(Math.min(...volumes)).toBeGreaterThan(0);
      expect(volumes.reduce((a, b) => a + b)).toBeCloseTo(4, 12);
      const cutEdges = [0, 1, 2, 3, 4, 5].filter(
        (e) => signs[EDGE_STARTS[e]] * signs[EDGE_ENDS[e]] < 0,
      ).length;
      expect(boundaryFaces({ points, tets }).parents).toHaveLength(4 + 2 * cutEdges);
    }
  }
});

test('the stencil of a lattice tet names its points, and each cut from its inside end', () => {
  const tet = { points: [10, 11, 12, 13], coordinates: CUBE_TETS[0] };
  expect(stencilOf({ ...tet, signs: [1, 0, -1, 1] }).toSorted()).toEqual([
    [11, 11],
    [12, 10],
    [12, 12],
    [12, 13],
  ]);
  expect(stencilOf({ ...tet, signs: [0, 0, 0, 0] })).toEqual([]);
  expect(() => stencilOf({ ...tet, signs: [0.5, 0, -1, 1] })).toThrow('four signs');
});

test('stencils have one to three tets and no outside vertex', () => {
  for (const signs of cases) {
    const nodes = stencil(1, signs);
    expect(signs.includes(-1) ? [4, 8, 12] : [0]).toContain(nodes.length);
    expect(nodes.some((node) => signs[node] > 0)).toBe(false);
  }
});
