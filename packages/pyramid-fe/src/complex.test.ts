import {
  cellRule,
  componentCounts,
  createInterpolator,
  FAMILIES,
  nodesOf,
  referenceCell,
  SOLIDS,
  SPACES,
} from '@tetkit/elements';
import { finiteElement, inverseMap, pullBack, pushForward, vertexMap } from '@tetkit/pyramid-fe';
import { describe, expect, test } from 'vitest';
import { dot3 } from '@tetkit/core/internal';
import { randomNumbers } from '@tetkit/core/fixtures';
import { columnsOf, largestGap, range, rank } from '@tetkit/elements/fixtures';

const ORDERS = [1, 2, 3, 4];
const complexOf = (cell, order) =>
  SPACES.map((space) => finiteElement(cell, { space, order, family: 'nigam-phillips' }));
function vectorsOf(element, points) {
  const { values, derivatives } = element.tabulate(points);
  const [width, derivativeWidth] = componentCounts(element.space);
  return {
    values: columnsOf(values, element.size, width),
    derivatives: columnsOf(derivatives, element.size, derivativeWidth),
  };
}

function combine(vectors, coefficients) {
  const sum = new Float64Array(vectors[0].length);
  vectors.forEach((vector, n) => {
    for (let row = 0; row < sum.length; row++) sum[row] += coefficients[n] * vector[row];
  });
  return sum;
}

/** How far the functions of a nodal element are from 1 at their own nodes and 0 at the others. */
function dualityGap(element) {
  const { points, directions } = nodesOf(element);
  const { values } = element.tabulate(points);
  let gap = 0;
  for (let node = 0; node < element.size; node++) {
    for (let n = 0; n < element.size; n++) {
      const found = dot3(values, 3 * (node * element.size + n), directions, 3 * node);
      gap = Math.max(gap, Math.abs(found - Number(node === n)));
    }
  }
  return gap;
}

/** Smooth fields of H1, H(curl) and H(div), each with its derivative. */
const { sin, cos, exp } = Math;
const FIELDS = [
  [(x, y, z) => sin(x + y * z), (x, y, z) => [1, z, y].map((k) => k * cos(x + y * z))],
  [
    (x, y, z) => [sin(y), exp(x * z), x * y * y],
    (x, y, z) => [2 * x * y - x * exp(x * z), -y * y, z * exp(x * z) - cos(y)],
  ],
  [
    (x, y, z) => [sin(x * y), exp(y + z), x * z ** 3],
    (x, y, z) => y * cos(x * y) + exp(y + z) + 3 * x * z * z,
  ],
];

/** The components of a function at each point in turn. */
function sampled(f, points) {
  const samples = [];
  for (let at = 0; at < points.length; at += 3) {
    const value = f(points[at], points[at + 1], points[at + 2]);
    if (typeof value === 'number') samples.push(value);
    else samples.push(...value);
  }
  return Float64Array.from(samples);
}

describe.each(SOLIDS)('on a %s', (cell) => {
  const random = randomNumbers(4);
  const corners = referenceCell(cell).points.map((x) => x + 0.3 * random());

  test.each(ORDERS)('the sequences of order %i are exact', (order) => {
    const { points } = cellRule(cell, order + 1);
    const tables = complexOf(cell, order).map((element) => vectorsOf(element, points));
    let kernel = 1;
    tables.forEach(({ values, derivatives }, degree) => {
      expect(rank([...values, ...(tables[degree - 1]?.derivatives ?? [])])).toBe(values.length);
      expect(values.length - rank(derivatives)).toBe(kernel);
      kernel = values.length - kernel;
    });
    expect(kernel).toBe(0);
    for (const family of ['optimal', 'first']) {
      const { values, derivatives } = vectorsOf(
        finiteElement(cell, { space: 'Hcurl', order, family }),
        points,
      );
      expect([
        rank([...values, ...tables[0].derivatives]),
        values.length - rank(derivatives),
      ]).toEqual([values.length, tables[0].values.length - 1]);
    }
  });

  test('the optimal space has the dimension of Proposition 1', () => {
    const dimension = {
      tet: (r) => (r * (r + 2) * (r + 3)) / 2,
      pyramid: (r) => (r * (r + 3) * (2 * r + 3)) / 2,
      prism: (r) => (r * (r + 2) * (3 * r + 7)) / 2,
      hexahedron: (r) => 3 * r * (r + 2) ** 2,
    };
    for (const order of range(9).slice(1)) {
      expect(finiteElement(cell, { space: 'Hcurl', order }).size).toBe(dimension[cell](order));
    }
  });

  test("only the optimal space holds Nédélec's polynomials on a warped cell", () => {
    const { points } = cellRule(cell, 4);
    const map = vertexMap(cell, points)(corners);
    const { values } = pullBack(
      'Hcurl',
      { values: sampled((x, y, z) => [y * (x + z) + z, -x * (x + z), x], map.points) },
      map,
    );
    const holds = FAMILIES.map((family) => {
      const element = finiteElement(cell, { space: 'Hcurl', order: 2, family });
      return rank([...vectorsOf(element, points).values, values]) === element.size;
    });
    expect(holds).toEqual([true, cell === 'tet', cell === 'tet']);
  });

  test('derivatives on a warped cell are those of differences', () => {
    const centre = vertexMap(cell, [0.2, 0.3, 0.25])(corners).points;
    const step = 1e-5;
    const points = inverseMap(cell, corners, [
      ...centre,
      ...range(6).flatMap((n) => [...centre.with(n >> 1, centre[n >> 1] + (n % 2 ? -step : step))]),
    ]);
    for (const element of [
      ...complexOf(cell, 3).slice(0, 3),
      finiteElement(cell, { space: 'Hcurl', order: 3 }),
    ]) {
      const { values, derivatives } = pushForward(
        element.space,
        element.tabulate(points),
        vertexMap(cell, points)(corners),
      );
      const [width, derivativeWidth] = componentCounts(element.space);
      const found = columnsOf(values, element.size, width).flatMap((column) => {
        const slope = (k, axis) =>
          (column[(2 * axis + 1) * width + k] - column[(2 * axis + 2) * width + k]) / (2 * step);
        if (element.space === 'Hdiv') return slope(0, 0) + slope(1, 1) + slope(2, 2);
        return range(3).map((k) =>
          width === 1
            ? slope(0, k)
            : slope((k + 2) % 3, (k + 1) % 3) - slope((k + 1) % 3, (k + 2) % 3),
        );
      });
      expect(
        largestGap(found, derivatives.subarray(0, element.size * derivativeWidth)),
      ).toBeLessThan(1e-6);
    }
  });

  test('the inverse map finds corners and inner points, at any scale and place', () => {
    const points = [...referenceCell(cell).points, ...cellRule(cell, 3).points];
    for (const [scale, shift] of [
      [1, 0],
      [1e-9, 0],
      [1, 1e3],
    ]) {
      const moved = corners.map((x) => scale * x + shift);
      expect(
        largestGap(inverseMap(cell, moved, vertexMap(cell, points)(moved).points), points),
      ).toBeLessThan(1e-11);
    }
  });

  test.each(ORDERS)('the interpolants of order %i commute with grad, curl and div', (order) => {
    const complex = complexOf(cell, order);
    const { points } = cellRule(cell, 2);
    const interpolators = complex.map((element) => createInterpolator(element, { rule: 7 }));
    FIELDS.forEach(([field, derivative], degree) => {
      const before = interpolators[degree]((at) => ({
        values: sampled(field, at),
        derivatives: sampled(derivative, at),
      }));
      const after = interpolators[degree + 1]((at) => ({
        values: sampled(derivative, at),
        derivatives: new Float64Array([at.length, at.length / 3, 0][degree]),
      }));
      expect(
        largestGap(
          combine(vectorsOf(complex[degree], points).derivatives, before),
          combine(vectorsOf(complex[degree + 1], points).values, after),
        ),
      ).toBeLessThan(1e-9);
    });
  });

  test('every interpolant is a projection', () => {
    const others = [
      { space: 'H1', basis: 'bernstein' },
      { space: 'Hcurl' },
      { space: 'Hcurl', family: 'first', basis: 'nodal' },
    ];
    for (const element of [
      ...complexOf(cell, 3),
      ...others.map((options) => finiteElement(cell, { ...options, order: 3 })),
    ]) {
      const wanted = new Float64Array(element.size).map(random);
      const interpolate = createInterpolator(element);
      // The interpolator asks for the same points both times.
      const known = new Map();
      const field = (points) => {
        if (!known.has(points)) {
          const { values, derivatives } = vectorsOf(element, points);
          known.set(points, {
            values: combine(values, wanted),
            derivatives: combine(derivatives, wanted),
          });
        }
        return known.get(points);
      };
      const withoutDerivatives = (points) => ({ values: field(points).values });
      expect(largestGap(interpolate(withoutDerivatives), wanted)).toBeLessThan(1e-8);
      expect(largestGap(interpolate(field), wanted)).toBeLessThan(1e-8);
    }
  });

  test.each(['optimal', 'first'])(
    'the nodal basis of the %s family is dual to its nodes',
    (family) => {
      for (const order of ORDERS) {
        const element = finiteElement(cell, { space: 'Hcurl', order, family, basis: 'nodal' });
        expect(dualityGap(element)).toBeLessThan(1e-10);
      }
    },
  );
});
