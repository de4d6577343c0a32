import { CellType, hybridBlock, toHybridMesh, validate } from '@tetkit/core';
import { tetGrid } from '@tetkit/core/fixtures';
import { sphere } from '@tetkit/fields';
import {
  inspectImage,
  inspectMesh,
  planPieces,
  tagMesh,
  tetrahedralize,
  toSecondOrder,
  triangulate,
} from '@tetkit/mesher';
import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import { expect, test, vi } from 'vitest';

const rules = (entries) => Object.entries(entries).map(([name, where]) => ({ name, where }));
const areasOf = (mesh) =>
  Object.fromEntries(
    inspectMesh(mesh).patches.map(({ name, number, area }) => [
      name ?? number,
      Number(area.toFixed(9)),
    ]),
  );

test('a stuffed ball is named along its edges, as a mesh and as a surface', () => {
  const onWarning = vi.fn();
  const options = { size: 0.25, patches: rules({ north: 'z>0' }), onWarning };
  for (const make of [tetrahedralize, triangulate]) {
    const { north, boundary } = areasOf(make(sphere(1), options));
    expect(north / boundary).toBeCloseTo(1, 1.5);
  }
  expect(onWarning).not.toHaveBeenCalled();
  expect(() => planPieces(sphere(1), options)).toThrow('in pieces');
});

test('renaming the whole of a named surface loses nothing', () => {
  const onWarning = vi.fn();
  const cube = {
    ...toSoup(boxTriangles()),
    patches: new Int32Array(12).fill(1),
    patchNames: { 1: 'part' },
  };
  const mesh = tetrahedralize(cube, { size: 1, patches: rules({ top: [0.5, 0.5, 1] }), onWarning });
  expect([areasOf(mesh), mesh.materialNames]).toEqual([{ top: 1, boundary: 5 }, { 1: 'part' }]);
  expect(onWarning).not.toHaveBeenCalled();
});

test('the outer faces of a scan are named, and its interfaces stay', () => {
  const values = new Uint8Array(8 ** 3).map((_, at) => (at < 256 ? 1 : 2));
  const image = { values, shape: [8, 8, 8], affine: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] };
  const before = areasOf(tetrahedralize(image, { size: 2 }));
  const after = areasOf(tetrahedralize(image, { size: 2, patches: rules({ all: 'x>-9' }) }));
  expect(after).toEqual({
    '1-2': before['1-2'],
    all: expect.closeTo(before['1-0'] + before['2-0'], 6),
  });
  expect(inspectImage(image)).toMatchObject({
    bounds: [-0.5, -0.5, -0.5, 7.5, 7.5, 7.5],
    labels: [
      { number: 1, volume: 256, centre: [3.5, 3.5, 1.5] },
      { number: 2, volume: 256, centre: [3.5, 3.5, 5.5] },
    ],
  });
});

test.each([
  ['tets', () => tetGrid(2), 2],
  ['ten-node tets', () => toSecondOrder(tetGrid(2)), 2],
  ['hybrid cells', () => hybridBlock(2), 1],
])('%s are tagged twice over', (_, make, side) => {
  const given = make();
  const once = tagMesh(given, {
    patches: rules({ top: 'nz>0.9' }),
    materials: rules({ low: `z<${side / 2}` }),
  });
  const twice = tagMesh(once, { patches: rules({ left: [0, side / 2, side / 2] }) });
  const face = side ** 2;
  expect(areasOf(twice)).toEqual({ top: face, left: face, boundary: 4 * face });
  expect(inspectMesh(twice).materials).toMatchObject([
    { number: 1, name: 'low', volume: expect.closeTo(side ** 3 / 2, 9) },
    { number: 2, volume: expect.closeTo(side ** 3 / 2, 9) },
  ]);
  expect(validate(twice).faults).toEqual([]);
  const { cellTypes } = toHybridMesh(twice);
  expect(cellTypes).toEqual(toHybridMesh(once).cellTypes);
  expect(cellTypes.includes(CellType.triangle6)).toBe(cellTypes.includes(CellType.tet10));
  expect(given).toEqual(make());
});

test('a border that the edges cannot follow is reported, or refused', () => {
  const onWarning = vi.fn();
  tagMesh(tetGrid(2), { patches: rules({ load: 'nz>0.9 and x>1.2' }), onWarning });
  expect(onWarning.mock.calls).toEqual([
    [{ code: 'patch-area', message: expect.stringMatching(/"load".* 25% too large/) }],
  ]);
  expect(() => tagMesh(tetGrid(2), { patches: rules({ rim: 'nz>0.9 and x>1.9' }) })).toThrow(
    /"rim" selects nothing/,
  );
  expect(() => tagMesh(tetGrid(2), { materials: rules({ far: 'x>3' }) })).toThrow(
    /"far" selects nothing.*0,0,0,2,2,2/,
  );
});

test('a surface is cut exactly, unless it has data on its points', () => {
  const cube = toSoup(reversed(boxTriangles()));
  expect(areasOf(tagMesh(cube, { patches: rules({ a: 'nz>0.9 and x>0.7' }) }))).toEqual({
    a: 0.3,
    boundary: 5.7,
  });
  const pointData = [{ name: 'heat', components: 1, values: new Float64Array(36) }];
  const tagged = tagMesh({ ...cube, pointData }, { patches: rules({ a: 'nz>0.9' }) });
  expect(tagged).toMatchObject({ ...cube, pointData });
  expect(inspectMesh(tagged).patches[0]).toMatchObject({
    name: 'a',
    centre: [0.5, 0.5, 1],
    normal: [0, 0, 1],
  });
});

test('the defects of a soup are counted', () => {
  const cube = boxTriangles();
  expect(inspectMesh(toSoup(cube))).toMatchObject({ area: 6, volume: 1, defects: [], holes: [] });
  const flat = [
    [0, 0, 0],
    [0, 0, 0],
    [1, 0, 0],
  ];
  const other = boxTriangles([0.3, 0.4, 0.6], [2, 2, 2]);
  const soup = [...reversed(cube.slice(2, 3)), ...cube.slice(3), cube[5], flat, ...other];
  const { defects, holes, shells } = inspectMesh(toSoup(soup));
  expect(Object.fromEntries(defects.map(({ code, count }) => [code, count]))).toEqual({
    hole: 1,
    'flipped-face': 1,
    'repeated-face': 1,
    'flat-face': 1,
    'self-intersection': expect.any(Number),
  });
  expect(holes).toEqual([{ edges: 4, length: 4, centre: [0, 0.5, 0.5] }]);
  expect(shells.map(({ volume }) => volume)).toEqual([
    expect.closeTo(1.7 * 1.6 * 1.4, 9),
    undefined,
  ]);
});
