import { componentCounts, nodesOf, referenceCell } from '@tetkit/elements';
import { bernsteinMatrices, conicalRule, pyramidElement } from '@tetkit/pyramid-fe';
import { expect, test } from 'vitest';
import { columnsOf, dot, largestGap, range, rank, triples } from '@tetkit/elements/fixtures';

const collapsed = (points) => triples(points).map(([x, y, z]) => [x / (1 - z), y / (1 - z), 1 - z]);
const functionsOf = (element, points) =>
  columnsOf(element.tabulate(points).values, element.size, componentCounts(element.space)[0]);
const pairs = (first, second) =>
  range(first + 1).flatMap((i) => range(second + 1).map((j) => [i, j]));

test.each(range(11))(
  'rule %i is exact on the space of Lemma 5.1, and not one degree higher',
  (k) => {
    const { points, weights } = conicalRule(k);
    const top = 2 * k + 1;
    const powers = [0, 1, 2].map((axis) =>
      range(top + 2).map((n) => Float64Array.from(collapsed(points), (at) => at[axis] ** n)),
    );
    const error = (
      i,
      j,
      l,
      across = weights.map((w, q) => w * powers[0][i][q] * powers[1][j][q]),
    ) => Math.abs(dot(across, powers[2][l]) * (i + 1) * (j + 1) * (l + 3) - 1);
    let worst = 0;
    for (const [i, j] of pairs(top, top)) {
      const across = weights.map((w, q) => w * powers[0][i][q] * powers[1][j][q]);
      for (const l of range(top + 1)) worst = Math.max(worst, error(i, j, l, across));
    }
    expect(worst).toBeLessThan(1e-13);
    expect(
      Math.min(error(top + 1, 0, 0), error(0, top + 1, 0), error(0, 0, top + 1)),
    ).toBeGreaterThan(1e-13);
  },
);

/** The spanning sets of Definition 4.1, with the weights of (3.12) applied, as functions of a, b and t. */
function nigamPhillips(space, k) {
  const term = (i, j, c) => (a, b, t) => a ** i * b ** j * t ** c;
  const weighted = (lowest, less, make) =>
    range(k + 1)
      .slice(lowest)
      .flatMap((c) =>
        pairs(c - less[0], c - less[1]).map(([i, j]) => make(i, j, c, term(i, j, c))),
      );
  if (space === 'H1') return weighted(0, [0, 0], (i, j, c, f) => f);
  if (space === 'L2') return weighted(1, [1, 1], (i, j, c) => term(i, j, c - 1));
  const scaled = (f, vector) => (a, b, t) => vector(a, b, t).map((x) => x * f(a, b, t));
  if (space === 'Hcurl') {
    return [
      ...weighted(1, [1, 0], (i, j, c, f) => scaled(f, (a) => [1, 0, a])),
      ...weighted(1, [0, 1], (i, j, c, f) => scaled(f, (a, b) => [0, 1, b])),
      ...weighted(1, [0, 0], (i, j, c, f) =>
        scaled(f, (a, b, t) => [i / a / t, j / b / t, (i + j - c) / t]),
      ),
    ];
  }
  return [
    ...weighted(1, [1, 1], (i, j, c, f) => scaled(f, (a, b) => [-a, -b, 1])),
    ...weighted(1, [1, 0], (i, j, c, f) =>
      scaled(f, (a, b, t) => [(j * a) / b / t, (j - c - 1) / t, -j / b / t]),
    ),
    ...weighted(1, [0, 1], (i, j, c, f) =>
      scaled(f, (a, b, t) => [(c + 1 - i) / t, (-i * b) / a / t, i / a / t]),
    ),
  ];
}

/** The spanning set of Theorem 1, or of Remark 1, moved to this pyramid. */
function bergotDurufle(family, r) {
  const both = (f) => [
    (a, b, t) => [1, 0, a].map((x) => x * f(a, b, t)),
    (a, b, t) => [0, 1, b].map((x) => x * f(b, a, t)),
  ];
  return [
    ...nigamPhillips('L2', r).flatMap((f) =>
      [0, 1, 2].map(
        (axis) =>
          (...at) =>
            [0, 0, 0].with(axis, f(...at)),
      ),
    ),
    ...range(r).map((p) => (a, b, t) => [b, a, a * b].map((x) => x * (a * b * t) ** p)),
    ...range(r - 1).flatMap((n) =>
      range(n + 1).flatMap((m) => both((a, b, t) => a ** m * b ** (n + 2) * t ** (n + 1))),
    ),
    ...pairs(r - 1, family === 'optimal' ? r + 1 : r).flatMap(([p, q]) =>
      both((a, b, t) => a ** p * b ** q * t ** r),
    ),
  ];
}

const KINDS = [
  [{ space: 'H1' }, (k) => ((k + 1) * (k + 2) * (2 * k + 3)) / 6],
  [{ space: 'H1', basis: 'bernstein' }, (k) => ((k + 1) * (k + 2) * (2 * k + 3)) / 6],
  [{ space: 'Hcurl', family: 'nigam-phillips' }, (k) => (k * (2 * k * k + 7 * k + 7)) / 2],
  [{ space: 'Hdiv' }, (k) => (k * (k + 1) * (2 * k + 3)) / 2],
  [{ space: 'L2' }, (k) => (k * (k + 1) * (2 * k + 1)) / 6],
  ...['hierarchical', 'nodal'].flatMap((basis) => [
    [{ space: 'Hcurl', family: 'optimal', basis }, (r) => (r * (r + 3) * (2 * r + 3)) / 2],
    [{ space: 'Hcurl', family: 'first', basis }, (r) => (r * (2 * r * r + 9 * r + 5)) / 2],
  ]),
];

test.each(KINDS)('%o spans the space of its paper', (options, dimension) => {
  for (const order of [1, 2, 3, 4]) {
    const element = pyramidElement({ ...options, order });
    const { points } = conicalRule(order + 1);
    const spanning = (
      options.basis && options.family
        ? bergotDurufle(options.family, order)
        : nigamPhillips(options.space, order)
    ).map((f) => collapsed(points).flatMap((at) => f(...at)));
    const own = functionsOf(element, points);
    expect([element.size, rank(own), rank(spanning), rank([...own, ...spanning])]).toEqual(
      range(4).map(() => dimension(order)),
    );
  }
});

test.each(KINDS.filter(([{ basis }]) => basis !== 'nodal'))(
  '%o keeps full rank at order 8',
  (options, dimension) => {
    // A hierarchical basis holds those of all lower orders.
    for (const order of options.basis === 'bernstein' ? [5, 6, 7, 8] : [8]) {
      const element = pyramidElement({ ...options, order });
      expect(
        rank(functionsOf(element, conicalRule(options.family === 'optimal' ? 9 : 8).points), 1e-6),
      ).toBe(dimension(order));
    }
  },
);

test('the nodal basis of order 8 is still dual to its nodes', () => {
  const element = pyramidElement({ space: 'Hcurl', order: 8, basis: 'nodal' });
  const { points, directions } = nodesOf(element);
  for (let node = 0; node < element.size; node += 53) {
    const found = triples(element.tabulate(points.subarray(3 * node, 3 * node + 3)).values).map(
      (value) => dot(value, directions.subarray(3 * node)),
    );
    expect(
      largestGap(
        found,
        range(element.size).map((n) => +(n === node)),
      ),
    ).toBeLessThan(1e-8);
  }
});

test.each(KINDS)('%o has at the apex its limit from the middle of the base', (options) => {
  const { tabulate } = pyramidElement({ ...options, order: 3 });
  const [at, near] = [tabulate([0, 0, 1]), tabulate([2 ** -41, 2 ** -41, 1 - 2 ** -40])];
  expect(
    Math.max(largestGap(at.values, near.values), largestGap(at.derivatives, near.derivatives)),
  ).toBeLessThan(1e-6);
});

test('the Bernstein basis is positive and sums to one', () => {
  for (const order of [1, 2, 5, 8]) {
    const functions = functionsOf(
      pyramidElement({ space: 'H1', order, basis: 'bernstein' }),
      conicalRule(3).points,
    );
    expect(functions.every((values) => values.every((value) => value > 0))).toBe(true);
    expect(
      largestGap(
        functions.reduce((sum, values) => sum.map((x, q) => x + values[q])),
        functions[0].map(() => 1),
      ),
    ).toBeLessThan(1e-14);
  }
});

test('the Bernstein matrices integrate the coordinates of a warped pyramid', () => {
  const corners = referenceCell('pyramid')
    .points.map((x) => 2 * x)
    .with(8, 0.6);
  const { size, mass, weakDerivatives, stiffness } = bernsteinMatrices(1, corners);
  const [x, y, z] = [0, 1, 2].map((k) => corners.filter((_, at) => at % 3 === k));
  const one = x.map(() => 1);
  const form = (matrix, u, v) =>
    matrix.reduce((sum, entry, at) => sum + entry * u[Math.floor(at / size)] * v[at % size], 0);
  const volume = 8 / 3 + 0.2;
  const found = [
    form(mass, one, one),
    form(weakDerivatives[1], one, y),
    form(weakDerivatives[1], y, one),
    form(weakDerivatives[0], one, z),
    form(stiffness, z, z),
    form(stiffness, x, z),
  ];
  expect(largestGap(found, [volume, volume, 0, 0, volume, 0])).toBeLessThan(1e-13);
  expect(bernsteinMatrices(4, corners).mass.reduce((sum, entry) => sum + entry)).toBeCloseTo(
    volume,
    12,
  );
  expect(() => bernsteinMatrices(2, corners.with(14, -1))).toThrow('not positive');
});
