import { orientSurface } from '@tetkit/surface';
import { ballTriangles, boxTriangles, signedVolume, toSoup } from '@tetkit/surface/fixtures';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { areaByPatch, mapTriangles, turned } from '../soups.fixture.js';
import { nameSurface } from './name-surface.js';
import { BEAM, polygonArea, rules, tubeTriangles } from './naming.fixture.js';

const welded = (triangles) => orientSurface(toSoup(triangles)).surface;

/** The areas of the patches, after checking that every side still has its twin and the volume is the same. */
function areasOf(given, options) {
  const surface = Array.isArray(given) ? welded(given) : given;
  const named = nameSurface(surface, options);
  const sideOf = (at, from, to) => {
    const first = at - (at % 3);
    return `${named.triangles[first + ((at + from) % 3)]} ${named.triangles[first + ((at + to) % 3)]}`;
  };
  const forward = new Set(Array.from(named.triangles, (_, at) => sideOf(at, 0, 1)));
  expect(named.triangles.every((_, at) => forward.has(sideOf(at, 1, 0)))).toBe(true);
  expect(signedVolume(named) / signedVolume(surface)).toBeCloseTo(1, 6);
  return areaByPatch({ points: named.points, boundary: named });
}

test.each([
  ['nz>0.9 and x>7.3', 5.4],
  ['x+y+z<3', 11],
  ['x<0.001', 2],
  ['x>0.001', 62],
  ['x<1e-12', 2],
  ['x==10', 2],
  ['nz==1', 20],
  ['x<0.02', 2.12],
  ['x<0.001 or y<0.5', 22.5],
  ['z==1 and max(abs(x-7), 2*abs(y-0.9))<0.5', 0.5],
  ['not 1<x<9', 16],
  ['x*nx+y*ny>1.5', 12],
  ['ny>0.9 and sqrt(x-5)<1', 1],
  ['ny>0.9 and floor(x)==3', 1],
])('%s has its exact area on a beam of 12 triangles', (where, area) => {
  expect(areasOf(BEAM, rules({ a: where })).a).toBeCloseTo(area, 4);
});

test.each([
  ['hypot(x-3, y-1.4)<0.3', 0.09 * Math.PI],
  ['(x-3)^2+(y-1.4)^2<0.0025', 0.0025 * Math.PI],
  ['exp(-((x-3.3)^2+(y-0.3)^2)/0.02)>0.5', 0.02 * Math.LN2 * Math.PI],
])('%s is found in the middle of one triangle', (where, area) => {
  expect(areasOf(BEAM, rules({ a: `nz>0.9 and ${where}` })).a / area).toBeCloseTo(1, 2.3);
});

test('areas are the same however the beam is turned, scaled, moved and divided', () => {
  const number = (min, max) => fc.noBias(fc.double({ min, max, noNaN: true }));
  fc.assert(
    fc.property(
      number(0, 6),
      fc.constantFrom(1e-6, 1, 1e3),
      number(1, 9),
      fc.integer({ min: 1, max: 4 }),
      (angle, scale, end, n) => {
        const beam = turned(boxTriangles([0, 0, 0], [10, 2, 1], n), angle, 0);
        const placed = mapTriangles(beam, ([x, y, z]) => [scale * (x + 100), scale * y, scale * z]);
        const along = `((x/${scale}-100)*(${Math.cos(angle)})+y/${scale}*(${Math.sin(angle)}))`;
        const areas = areasOf(
          placed,
          rules({
            fixed: `${along}<=0`,
            tip: `${along}>9.999`,
            load: `nz>0.9 and ${along}>${end}`,
          }),
        );
        expect([areas.fixed, areas.tip, areas.load].map((area) => area / scale ** 2)).toEqual(
          [2, 2, 2 * (10 - end)].map((area) => expect.closeTo(area, 3)),
        );
      },
    ),
    { seed: 3, numRuns: 12 },
  );
});

test('naming whole faces leaves the triangles as they were', () => {
  const surface = welded(BEAM);
  expect(nameSurface(surface, rules({ a: 'x<0.001' })).triangles).toEqual(surface.triangles);
});

test('a border snaps along part of its length, and to an earlier border', () => {
  // The right half of the top is raised, so on the sides the level runs just under a crease and then through the open.
  const raised = mapTriangles(boxTriangles([0, 0, 0], [8, 2, 1], 2), ([x, y, z]) => [
    x,
    y,
    x === 8 && z === 1 ? 5 : z,
  ]);
  const top = 8 + 2 * Math.hypot(4, 4);
  expect(areasOf(raised, rules({ a: 'z>0.995' })).a).toBeCloseTo(top + 2 * 8.02 + 8.01, 1.8);
  expect(areasOf(BEAM, rules({ a: 'x<5', b: 'x>5.001' }))).toEqual({
    a: 32,
    b: expect.closeTo(32, 9),
  });
});

test('a border across the narrow edge of a plate stays where it is', () => {
  const plate = boxTriangles([0, 0, 0], [10, 10, 0.01]);
  expect(areasOf(plate, rules({ a: 'ny>0.9 and x<3' })).a).toBeCloseTo(0.03, 9);
  expect([100, 100.4]).toContain(Number(areasOf(plate, rules({ a: 'z>0.004' })).a.toFixed(9)));
});

test('a radius takes the whole of a coarse cylinder', () => {
  const side = 12 * 4 * 2 * Math.sin(Math.PI / 12);
  const tube = tubeTriangles(12, 1, 1, true);
  for (const where of ['hypot(x,y)>0.999', 'hypot(x,y)==1', '(z<2 or z>1) and hypot(x,y)>0.999']) {
    expect(areasOf(tube, rules({ a: where }))).toEqual({
      a: expect.closeTo(side, 9),
      boundary: expect.closeTo(2 * polygonArea(12, 1), 9),
    });
  }
});

test('a point takes the smooth face nearest to it', () => {
  const areas = areasOf(tubeTriangles(24, 1, 1, true), rules({ side: [3, 0, 2], top: [0, 0, 9] }));
  expect(areas.top).toBeCloseTo(polygonArea(24, 1), 9);
  expect(areas.boundary).toBeCloseTo(areas.top, 9);
  expect(Object.keys(areasOf(ballTriangles(4), rules({ all: [0, 0, 1] })))).toEqual(['all']);
});

test('a point on a crease is reported', () => {
  const onWarning = vi.fn();
  nameSurface(welded(BEAM), { ...rules({ sure: [10, 1, 0.5], unsure: [11, 1, 2] }), onWarning });
  expect(onWarning.mock.calls).toEqual([
    [{ code: 'patch-ambiguous', message: expect.stringContaining('"unsure"') }],
  ]);
});

test('a triangle without area neither joins faces nor makes one', () => {
  const [[a, b, c], ...others] = BEAM;
  const middle = a.map((x, k) => (x + b[k]) / 2);
  const areas = areasOf([[a, middle, c], [middle, b, c], [a, b, middle], ...others], {
    splitPatches: true,
  });
  expect(Object.values(areas).sort((p, q) => p - q)).toEqual([2, 2, 10, 10, 20, 20]);
});

test('faces are numbered by area and place, whatever the order of the triangles', () => {
  const centres = (triangles) => {
    const {
      points,
      triangles: corners,
      patches,
      patchNames,
    } = nameSurface(welded(triangles), { splitPatches: true });
    const faces = {};
    for (const [at, v] of corners.entries()) {
      const name = patchNames[patches[Math.floor(at / 3)]];
      faces[name] = (faces[name] ?? [10, 2, 1]).map((low, k) => Math.min(low, points[3 * v + k]));
    }
    return faces;
  };
  const wanted = [
    [0, 0, 0],
    [0, 0, 1],
    [0, 0, 0],
    [0, 2, 0],
    [0, 0, 0],
    [10, 0, 0],
  ];
  const byName = Object.fromEntries(wanted.map((corner, n) => [`face-${n + 1}`, corner]));
  expect(centres(BEAM)).toEqual(byName);
  expect(centres(boxTriangles([0, 0, 0], [10, 2, 1], 3).toReversed())).toEqual(byName);
});

test('given patches keep their names and numbers, and the later rule wins', () => {
  const patches = Int32Array.of(7, 7, 3, 3, 4, 4, 4, 4, 0, 0, 0, 0);
  const surface = { ...welded(BEAM), patches, patchNames: { 7: 'inlet', 4: 'wall' } };
  const onWarning = vi.fn();
  const options = { ...rules({ lost: 'nz>0.9', inlet: 'nz>0.5' }), onWarning };
  expect(areasOf(surface, options)).toEqual({ inlet: 22, 3: 2, wall: 20, boundary: 20 });
  expect(onWarning.mock.calls).toEqual([[expect.objectContaining({ code: 'patch-empty' })]]);
  expect(nameSurface(surface, options).patchNames).toMatchObject({ 7: 'inlet', 4: 'wall' });
  expect(Object.keys(areasOf(surface, { splitPatches: true })).sort()).toEqual([
    'face-1',
    'face-2',
    'face-3',
    'inlet',
    'wall-1',
    'wall-2',
  ]);
});

test.each([
  ['x>11', /"far" selects nothing.*x 0 to 10, y 0 to 2, z 0 to 1/],
  ['0<x<0.001', /"far" selects nothing.*narrower than epsilon/],
  ['x>', /"far": column 3/],
  [[0, NaN, 0], /"far" must be three finite numbers/],
])('%s is refused', (where, message) => {
  expect(() => nameSurface(welded(BEAM), rules({ far: where }))).toThrow(message);
});
