import fc from 'fast-check';
import { expect, test } from 'vitest';
import { validate } from '../index.js';
import { HOUSE_CELLS, HOUSE_POINTS, hybrid, tetGrid } from '../mesh/meshes.fixture.js';

const codes = (mesh, options?) => validate(mesh, options).faults.map((fault) => fault.code);

test('accepts a grid at any scale and offset', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), fc.integer({ min: -30, max: 30 }), (n, power) => {
      const { points, tets } = tetGrid(n);
      const scale = 10 ** power;
      const result = validate(
        { points: points.map((x) => (x + 1e6) * scale), tets },
        { manifold: true },
      );
      expect(result.faults).toEqual([]);
      expect(result.volume / (n * scale) ** 3).toBeCloseTo(1, 6);
    }),
    { seed: 1 },
  );
});

test('accepts all four solids in one mesh', () => {
  const result = validate(hybrid(HOUSE_POINTS, HOUSE_CELLS), { manifold: true });
  expect(result.faults).toEqual([]);
  expect(result.volume).toBeCloseTo(1 + 1 / 3 + 1 / 2 + 1.25 / 6, 14);
});

test('names each kind of fault', () => {
  const { points, tets } = tetGrid(1);
  const swapped = tets.slice();
  swapped.set([tets[1], tets[0]]);
  expect(codes({ points, tets: swapped })).toEqual(['not-positive', 'same-side-face']);
  expect(codes({ points, tets: Int32Array.of(...tets, ...tets.slice(0, 4)) })).toContain(
    'crowded-face',
  );
  expect(codes({ points: Float64Array.of(...points, 5, 5, 5), tets })).toEqual(['unused-point']);
  expect(codes({ points: Float64Array.of(...points, -0, 0, 0), tets: tets.with(0, 8) })).toEqual([
    'coincident-point',
  ]);
  const bowTie = { points, tets: Int32Array.of(...tets.slice(0, 4), ...tets.slice(20, 24)) };
  expect(codes(bowTie)).not.toContain('non-manifold-edge');
  expect(codes(bowTie, { manifold: true })).toContain('non-manifold-edge');
  const halfRoof = hybrid(HOUSE_POINTS.slice(0, 9), [HOUSE_CELLS[0], ['tet', 4, 5, 6, 8]]);
  expect(codes(halfRoof)).toEqual(['non-conforming-face']);
});

test.each([
  [{ tets: Int32Array.of(0, 1, 2, 8) }, 'cell 0 names point 8 of 8'],
  [{ tets: Int32Array.of(0, 1, 2) }, 'not a whole number of cells'],
  [{ points: tetGrid(1).points.with(4, NaN) }, 'point 1 is not finite'],
  [{ materials: new Int32Array(2) }, '2 labels for 6 cells'],
  [{ pointData: [{ name: 'p', components: 2, values: new Float32Array(8) }] }, 'field "p"'],
  [{ cellSets: [{ name: 's', indices: Int32Array.of(6) }] }, 'set "s" names cell 6'],
  [{ boundary: { triangles: Int32Array.of(0, 1, -1) } }, 'names point -1'],
])('reports malformed arrays without walking them: %#', (change, text) => {
  expect(validate({ ...tetGrid(1), ...change }).faults).toEqual([
    { code: 'malformed', count: 1, message: expect.stringContaining(text) },
  ]);
});
