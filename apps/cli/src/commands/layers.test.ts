import { validate } from '@tetkit/core';
import { box, rotate, sphere, union } from '@tetkit/fields';
import { addLayers } from '@tetkit/layers';
import { tetrahedralize } from '@tetkit/mesher';
import { splitMesh } from '@tetkit/tetra-split';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BALL, example, words, workspace } from '../cli.fixture.js';

const ROCK = example('rock.obj');

test('a layered mesh is solved on as it is, measured, and split', async () => {
  const { json } = workspace();
  const made = await json(
    'mesh',
    ...BALL,
    ...words('--size 0.5 --layers 3 --first-layer 0.5% -o a.vtu'),
  );
  expect(made.warnings.filter(({ code }) => code.startsWith('layer'))).toEqual([]);
  expect(made.walls).toMatchObject([{ name: 'boundary', coverage: 1 }]);
  expect(made.walls[0].firstHeight).toBeCloseTo(0.005 * Math.sqrt(12), 3);
  const { quality, valid } = await json('quality', 'a.vtu');
  expect(valid).toBe(true);
  expect(quality.maxNonOrthogonality).toBe(made.quality.maxNonOrthogonality);
  const { l2Error } = await json(...words('solve poisson a.vtu --exact x+2*y-z'));
  expect(l2Error).toBeLessThan(1e-10);
  expect((await json(...words('split a.vtu -o b.vtu'))).tets).toBe(
    made.tets + 3 * made.cells.prism,
  );
  const again = await json(...words('layers b.vtu --layers 1 --first-layer 1e-4 -o c.su2'));
  expect(again.warnings).toContainEqual({
    code: 'data-dropped',
    message: 'the cell fields "parent" were left out: SU2 cannot hold them',
  });
  expect(again.cells.prism).toBe(made.cells.prism / 3);
});

test.each([
  ['--layers 3 --first-layer 0 -o a.vtu', /above 0/],
  ['--layers 3 --growth 0 -o a.vtu', /growth must be/],
  ['--layers 3 --first-layer 40% -o a.vtu', /no wall has more than/],
  ['--layers 3 --layers-on hull -o a.vtu', /no patch "hull"/],
  ['--layers 3 --order 2 -o a.vtu', /first order/],
  ['--layers 3 -o a.stl', /a surface cannot hold layers/],
  ['--layers 3 -o a.pvtu', /in pieces/],
  ['--growth 1.1 -o a.vtu', /need --layers/],
])('%s is refused before the meshing starts', async (flags, message) => {
  // Meshing would refuse this size.
  const { status, stderr } = await workspace().run(
    'mesh',
    ROCK,
    '--size',
    '1e-5%',
    ...words(flags),
  );
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test('unions of random boxes and spheres never get an invalid cell, nor do they once split', () => {
  const number = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);
  const place = fc.tuple(number(-1, 1), number(-1, 1), number(-1, 1));
  const ball = fc.tuple(number(0.5, 1), place).map((args) => sphere(...args));
  const block = fc
    .tuple(place, number(0.7, 1.5), number(0, 90))
    .map(([low, side, turn]) =>
      rotate(box([...low, ...low.map((x) => x + side)]), [1, 2, 3], turn),
    );
  const shapes = fc.array(fc.oneof(ball, block), { minLength: 2, maxLength: 4 });
  const height = fc.constantFrom(undefined, 0.001, 0.02, 0.05);
  const property = fc.property(
    shapes,
    fc.integer({ min: 1, max: 4 }),
    height,
    (parts, layers, firstLayer) => {
      const input = tetrahedralize(union(...parts), { size: 0.45 });
      const result = addLayers(input, { layers, firstLayer });
      const { faults, volume } = validate(result);
      expect(faults).toEqual([]);
      expect(volume / validate(input).volume).toBeCloseTo(1, 9);
      expect(validate(splitMesh(result).mesh).faults).toEqual([]);
      expect(result.walls[0].coverage).toBeGreaterThan(0.85);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 8 });
});
