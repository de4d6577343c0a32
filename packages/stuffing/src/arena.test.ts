import { PLAIN_ENGINE } from '@tetkit/core/internal';
import { formula } from '@tetkit/fields';
import { BlockHalo, CUBE_TETS } from '@tetkit/lattice';
import { stencilCase, stuffingStencils, twistOf } from '@tetkit/stencils';
import { afterEach, expect, test, vi } from 'vitest';
import { planStuffing, stuff, stuffSurface } from '../dist/index.js';
import { cubeTables } from './cube-tables.js';
import { digest } from './digest.fixture.js';
import { limitArenas } from './engines.fixture.js';
import { stepAcross, zeroCase } from './portable/cube.js';

const ROUGH = formula('x*x + y*y + z*z - 1 + 0.2*sin(7*x+y)*cos(6*z)', {
  bounds: [-2, -2, -2, 2, 0.9, 2],
});
const size = 0.17;

afterEach(() => vi.restoreAllMocks());

test.each([
  ['uniform', () => stuff(ROUGH, { size, markSurface: true, preset: 'min-dihedral-ordered' })],
  ['graded', () => stuff(ROUGH, { size, graded: true, grading: 0.5, markSurface: true })],
  ['two-sided', () => stuff(ROUGH, { size, graded: true, bothSides: true })],
  ['surface', () => stuffSurface(ROUGH, { size })],
  ['piece', () => planStuffing(ROUGH, { size, boundary: true }).piece(1, 2)],
])('WebAssembly runs every kernel of a %s job, and gives the bytes of JavaScript', (_, job) => {
  const inJavaScript = vi.spyOn(PLAIN_ENGINE, 'bind');
  const first = job();
  const fast = digest(first);
  expect(inJavaScript).not.toHaveBeenCalled();
  // The second job has the memory of the first, and the first result must not be in it.
  expect([digest(job()), digest(first)]).toEqual([fast, fast]);
  limitArenas(0);
  expect(digest(job())).toBe(fast);
  expect(inJavaScript).toHaveBeenCalled();
});

test.each([2, 8, 24, 100])(
  'a job that outgrows an arena of %d pages goes on in JavaScript',
  (pages) => {
    const job = () => stuff(ROUGH, { size, graded: true });
    const wanted = job();
    limitArenas(pages);
    const inJavaScript = vi.spyOn(PLAIN_ENGINE, 'bind');
    expect(digest(job())).toBe(digest(wanted));
    expect(inJavaScript).toHaveBeenCalled();
  },
);

test('a field may itself stuff while it is sampled', () => {
  const ball = (x, y, z) => Math.hypot(x, y, z) - 1;
  const options = { size: 0.4, bounds: [-2, -2, -2, 2, 2, 2] };
  let calls = 0;
  const busy = (x, y, z) => {
    if (calls++ % 1000 === 0) stuff(ball, { ...options, size: 0.7 });
    return ball(x, y, z);
  };
  expect(digest(stuff(busy, options))).toBe(digest(stuff(ball, options)));
});

test('the tables of a cube are those that the lattice and the stencils give', () => {
  const tables = cubeTables();
  expect(tables).toMatchObject(stuffingStencils());
  const stepTo = ([x, y, z]) => BlockHalo.placeOf(x, y, z) - BlockHalo.placeOf(0, 0, 0);
  expect([...tables.steps]).toEqual(CUBE_TETS.flat().map(stepTo));
  for (const [n, tet] of CUBE_TETS.entries()) {
    expect(zeroCase(n)).toBe(stencilCase(twistOf(tet), 0, 0, 0, 0));
    for (const [v, own] of tet.entries()) {
      const image = own.map((x, axis) => tet[v ^ 2][axis] + tet[v ^ 3][axis] - x);
      expect(stepAcross(tables, n, v)).toBe(stepTo(image));
    }
  }
});
