import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PRESETS, proveBounds, stencilCase, stuffingStencils } from '@tetkit/stencils';
import { signsOfCase } from '../stuffing-stencils.js';
import { cosDegrees, exactly } from './interval.js';
import { atCorner, half, linear, minus, times } from './polynomial.js';

test.each(['min-dihedral', 'min-exposed-unsafe', 'min-exposed-ordered'])('confirms %s', (name) => {
  const { confirmed, bounds } = proveBounds(PRESETS[name]);
  expect(confirmed).toBe(true);
  expect(bounds).toHaveLength(PRESETS[name].bounds.dihedral ? 6 : 4);
  for (const { claimed, attained } of bounds) {
    expect(Math.abs(claimed - attained)).toBeLessThan(0.001);
  }
});

const fast = PRESETS['min-dihedral-ordered'];

test('rejects a table with one wrong diagonal', () => {
  // Vertices 0 and 2 are inside, 1 is on the surface, and the long edge 23 is cut at node 9. The
  // pyramid with apex 1 has the base 0, 2, 9, 6, whose diagonal must leave node 9.
  const table = stuffingStencils();
  const at = table.starts[stencilCase(0, -1, 0, -1, 1)];
  expect(
    [0, 4]
      .map((k) =>
        table.nodes
          .slice(at + k, at + k + 4)
          .sort()
          .join(),
      )
      .sort(),
  ).toEqual(['0,1,2,9', '0,1,6,9']);
  table.nodes.set([0, 1, 2, 6, 1, 2, 6, 9], at);
  const { confirmed, bounds } = proveBounds(fast, { table });
  expect(confirmed).toBe(false);
  const broken = bounds.filter(({ holds }) => !holds);
  expect(broken.length).toBeGreaterThan(0);
  for (const { end, claimed, attained } of broken) {
    expect(end === 'min' ? claimed - attained : attained - claimed).toBeGreaterThan(0);
  }
});

test('rejects a bound that is a ten-thousandth of a degree too strong, and reports one that is slack', () => {
  const { confirmed, bounds } = proveBounds({
    ...fast,
    bounds: { ...fast.bounds, dihedral: [9.7767, 163.6] },
  });
  expect(confirmed).toBe(false);
  expect(bounds.slice(0, 2)).toEqual([
    {
      angle: 'dihedral',
      end: 'min',
      claimed: 9.7767,
      holds: false,
      attained: expect.closeTo(9.77665, 3.9),
    },
    { angle: 'dihedral', end: 'max', claimed: 163.6, holds: true },
  ]);
});

test('cosines are enclosed tightly', () => {
  for (const [degrees, cosine] of [
    [0, 1],
    [60, 0.5],
    [90, 0],
    [120, -0.5],
    [180, -1],
  ]) {
    const [low, high] = cosDegrees(degrees);
    expect([low < cosine, cosine < high, high - low < 1e-12]).toEqual([true, true, true]);
  }
});

test('halving encloses the exact value of a polynomial at dyadic points', () => {
  const end = fc.integer({ min: -(2 ** 30), max: 2 ** 30 });
  fc.assert(
    fc.property(
      fc.array(end, { minLength: 4, maxLength: 4 }),
      fc.array(fc.boolean(), { maxLength: 8 }),
      ([a, b, c, d], path) => {
        const [u, v] = [linear(0, exactly(a), exactly(b)), linear(1, exactly(c), exactly(d))];
        const halved = path.reduce(
          (p, upper) => half(half(p, 0, upper), 1, !upper),
          minus(times(times(u, u), v), v),
        );
        const scale = 1n << BigInt(path.length);
        const s = path.reduce((sum, upper) => 2n * sum + BigInt(upper), 0n);
        const at = (from, to, t) => BigInt(from) * (scale - t) + BigInt(to) * t;
        const exact = (at(a, b, s) ** 2n - scale ** 2n) * at(c, d, scale - 1n - s);
        const [low, high] = atCorner(halved, 0).map((x) => x * Number(scale) ** 3);
        expect([low <= exact, exact <= high, high - low <= 1e16 * Number(scale) ** 3]).toEqual([
          true,
          true,
          true,
        ]);
      },
    ),
    { seed: 1, numRuns: 300 },
  );
});

// The audit of a stuffed mesh relies on this, and measures only the other tets.
test.each(['min-dihedral', 'double-min-dihedral'])(
  'with %s, a tet with at most two corners on the surface has no angle under 10°',
  (name) => {
    const whole = stuffingStencils();
    const starts = [0];
    const nodes = [];
    for (let index = 0; index + 1 < whole.starts.length; index++) {
      const isOnSurface = (node) => node >= 4 || signsOfCase(index)[node] === 0;
      for (let at = whole.starts[index]; at < whole.starts[index + 1]; at += 4) {
        const tet = [...whole.nodes.subarray(at, at + 4)];
        if (tet.filter(isOnSurface).length <= 2) nodes.push(...tet);
      }
      starts.push(nodes.length);
    }
    const table = { starts: Int32Array.from(starts), nodes: Int8Array.from(nodes) };
    const claim = { ...PRESETS[name], doubleSided: false, bounds: { dihedral: [10, 179] } };
    const { bounds, cases } = proveBounds(claim, { table });
    expect([bounds[0].holds, cases > 1000]).toEqual([true, true]);
  },
);
