import { boundaryFaces, orient } from '@tetkit/core';
import { CUBE_TETS } from '@tetkit/lattice/internal';
import { expect, test } from 'vitest';
import {
  EDGE_ENDS,
  signsOfCase,
  stencilCase,
  stuffingStencils,
  twistOf,
} from './stuffing-stencils.js';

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
      tet[EDGE_ENDS[2 * e]].map(
        (x, k) => x + (0.3 + 0.07 * e) * (tet[EDGE_ENDS[2 * e + 1]][k] - x),
      ),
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
      const cutEdges = [0, 2, 4, 6, 8, 10].filter(
        (e) => signs[EDGE_ENDS[e]] * signs[EDGE_ENDS[e + 1]] < 0,
      ).length;
      expect(boundaryFaces({ points, tets }).parents).toHaveLength(4 + 2 * cutEdges);
    }
  }
});

test('stencils have one to three tets and no outside vertex', () => {
  for (const signs of cases) {
    const nodes = stencil(1, signs);
    expect(signs.includes(-1) ? [4, 8, 12] : [0]).toContain(nodes.length);
    expect(nodes.some((node) => signs[node] > 0)).toBe(false);
  }
});
