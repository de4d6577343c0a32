import { boxTriangles, reversed, toSoup } from '@tetkit/surface/fixtures';
import { expect, test } from 'vitest';
import { makeJob } from '../soup/job.js';
import { areaByPatch, meshed } from '../soups.fixture.js';
import { BEAM, polygonArea, rules, tubeTriangles } from './naming.fixture.js';

const COARSE = { size: 2 };
const BLOCK = boxTriangles([4, 0.5, 0.5], [5, 1.5, 1.5]);
const closeTo = (areas) =>
  Object.fromEntries(Object.entries(areas).map(([name, area]) => [name, expect.closeTo(area, 3)]));

test('the mesh of a soup with flipped triangles has exact patches, a small disc too', () => {
  const soup = [...reversed(BEAM.slice(0, 9)), ...BEAM.slice(9)];
  const wanted = {
    fixed: 'x<0.001',
    load: 'nz>0.9 and x>7.3',
    disc: 'nz>0.9 and hypot(x-3,y-1)<0.1',
  };
  const areas = areaByPatch(meshed(soup, { ...COARSE, ...rules(wanted) }));
  expect(areas).toMatchObject(closeTo({ fixed: 2, load: 5.4 }));
  expect(areas.disc / (0.01 * Math.PI)).toBeCloseTo(1, 2);
});

test('normals point out of the mesh where a part is taken away', () => {
  const options = { ...COARSE, combine: 'difference', ...rules({ floor: 'nz>0.9 and z<0.7' }) };
  expect(areaByPatch(meshed([toSoup(BEAM), toSoup(BLOCK)], options)).floor).toBeCloseTo(1, 6);
});

test('a condition passes over inner faces, and a hidden face is refused', () => {
  const parts = [toSoup(BEAM), toSoup(BLOCK)];
  expect(areaByPatch(meshed(parts, { ...COARSE, ...rules({ down: 'nz<-0.9' }) }))).toEqual(
    closeTo({ down: 20, interface: 3, boundary: 46 }),
  );
  const hidden = { ...COARSE, combine: 'union', ...rules({ floor: [4.5, 1, 0.5] }) };
  expect(() => meshed(parts, hidden)).toThrow(/"floor" selects nothing/);
});

test('a point names a sheet', () => {
  const sheet = [
    [
      [2, 0.5, 0.5],
      [4, 0.5, 0.5],
      [2, 1.5, 0.5],
    ],
  ];
  const options = { ...COARSE, keepSheets: true, ...rules({ crack: [2.5, 0.8, 0.5] }) };
  expect(areaByPatch(meshed([...BEAM, ...sheet], options))).toEqual(
    closeTo({ crack: 1, boundary: 64 }),
  );
});

test('open ends are caps by falling area, but not a missing triangle or an end that another shell crosses', () => {
  const areas = areaByPatch(meshed(tubeTriangles(6, 0.5, 1, false), COARSE));
  expect(areas).toEqual({
    ...closeTo({ 'cap-1': polygonArea(6, 1), 'cap-2': polygonArea(6, 0.5) }),
    boundary: expect.any(Number),
  });
  const clip = boxTriangles([0.98, -0.1, 3.9], [1.5, 0.1, 4.1]);
  const { patchNames } = makeJob([toSoup([...tubeTriangles(6, 0.5, 1, false), ...clip])], {});
  expect(Object.values(patchNames)).toEqual(['cap-1', 'boundary']);
  expect(makeJob([toSoup(BEAM.slice(1))], {}).patchNames).toBeUndefined();
});
