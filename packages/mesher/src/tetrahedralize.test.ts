import { validate } from '@tetkit/core';
import { sphere } from '@tetkit/fields';
import { expect, test, vi } from 'vitest';
import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import { tetrahedralize, tetrahedralizeAsync } from '@tetkit/mesher';

test('a size in percent is a share of the diagonal, and both forms agree', async () => {
  const mesh = tetrahedralize(sphere(1), { size: '10%' });
  expect([mesh.method, mesh.size]).toEqual(['stuff', expect.closeTo(0.2 * Math.sqrt(3), 14)]);
  expect(await tetrahedralizeAsync(sphere(1), { size: '10%', threads: 1 })).toEqual(mesh);
});

test('an inside-out soup is filled, and its patches reach the boundary', () => {
  const onWarning = vi.fn();
  const patches = Int32Array.of(1, 1, 2, 2, 3, 3, 3, 3, 3, 3, 3, 3);
  const mesh = tetrahedralize(
    { ...toSoup(reversed(boxTriangles())), patches, patchNames: { 1: 'inlet' } },
    { method: 'stuff', size: 0.07, onWarning },
  );
  expect(validate(mesh)).toMatchObject({ faults: [], volume: expect.closeTo(1, 1.5) });
  expect(mesh.boundary.patchNames).toEqual({ 1: 'inlet' });
  const inletX = [...mesh.boundary.triangles]
    .filter((_, k) => mesh.boundary.patches[Math.floor(k / 3)] === 1)
    .map((v) => mesh.points[3 * v]);
  expect(inletX.length).toBeGreaterThan(600);
  expect(Math.max(...inletX)).toBeLessThan(0.1);
  expect(onWarning).not.toHaveBeenCalled();
});

test('thin walls are named with a size that keeps them', () => {
  const fin = toSoup([...boxTriangles(), ...boxTriangles([0.9, 0, 0.3], [2, 1, 0.35])]);
  const onWarning = vi.fn();
  tetrahedralize(fin, { method: 'stuff', size: 0.2, onWarning });
  const codes = onWarning.mock.calls.map(([{ code }]) => code);
  expect(codes).toEqual(['thin-walls', 'surface-dropped', 'volume-error']);
  const size = Number(/; size ([\d.]+)/.exec(onWarning.mock.calls[0][0].message)[1]);
  const mesh = tetrahedralize(fin, { method: 'stuff', size, onWarning });
  // What is left is the root of the fin, which is buried in the box.
  expect(onWarning.mock.calls.slice(codes.length)).toEqual([
    [{ code: 'surface-dropped', message: expect.stringContaining('buried') }],
  ]);
  expect(validate(mesh, { manifold: true })).toMatchObject({
    faults: [],
    volume: expect.closeTo(1.05, 2),
  });
});

test.each([
  ['a flat sheet', toSoup(boxTriangles().slice(0, 2)), {}, /encloses no volume/],
  [
    'a tilted sheet',
    toSoup([
      [
        [0, 0, 0],
        [1, 0, 1],
        [0, 1, 1],
      ],
    ]),
    {},
    /encloses no volume/,
  ],
  [
    'collapsed triangles',
    toSoup([
      [
        [0, 0, 0],
        [1, 0, 1],
        [0, 0, 0],
      ],
    ]),
    {},
    /encloses no volume/,
  ],
  [
    'a plate that no tet fits',
    toSoup(boxTriangles([0, 0, 0], [1, 1, 0.001])),
    {},
    /size 0.0008 .* would keep them/,
  ],
  [
    'an index out of range',
    { points: new Float64Array(9), triangles: Int32Array.of(0, 1, 3) },
    {},
    /names point 3 of 3/,
  ],
  ['a bad size', sphere(1), { size: '-1%' }, /above 0/],
  ['an unbounded field', () => -1, {}, /give bounds/],
])('refuses %s', (_, input, options, message) => {
  expect(() => tetrahedralize(input, { method: 'stuff', ...options })).toThrow(message);
});

test('lattice refinement takes a shape with a sizing, or points, and refuses the options of stuffing', () => {
  const method = 'lattice-refine';
  const ball = (x, y, z) => Math.hypot(x, y, z) - 1;
  const bounds = [-1, -1, -1, 1, 1, 1];
  const [uniform, graded] = [{ size: 0.25 }, { sizing: (x) => 0.25 + (x + 1) / 2 }].map((options) =>
    tetrahedralize(ball, { method, bounds, ...options }),
  );
  expect(validate(uniform).volume / (uniform.tets.length / 4)).toBeCloseTo(0.25 ** 3 / 12, 12);
  expect([
    validate(graded).faults,
    graded.tets.length < uniform.tets.length / 2,
    graded.guarantee,
  ]).toEqual([[], true, { dihedral: [30, 135] }]);
  const cloud = {
    points: Float64Array.of(0.1, 0.2, 0.3, 0.9, 0.7, 0.8),
    triangles: new Int32Array(0),
    pointData: [{ name: 'id', components: 1, values: Int32Array.of(1, 2) }],
  };
  const { points, pointData } = tetrahedralize(cloud, { method });
  expect(points[3 * pointData[0].values.indexOf(2)]).toBe(0.9);
  expect(() => tetrahedralize(ball, { method, bounds, graded: true })).toThrow(
    'lattice-refine has no option graded',
  );
});
