import {
  cellRule,
  componentCounts,
  createInterpolator,
  defineElement,
  entityChart,
  Form,
  polynomialElement,
  referenceCell,
  resolveElementOptions,
  simplexShapes,
  SOLIDS,
  SPACES,
  tabulateTraces,
} from '@tetkit/elements';
import { expect, test } from 'vitest';
import { dot, largestGap, triples } from './spans.fixture.js';

function barycentric(points) {
  const [x, y, z] = Form.coordinates(points);
  return [x.one().minus(x).minus(y).minus(z), x, y, z];
}

/** The linear functions on a tet, and the product of all four. */
function miniShapes(points) {
  const hats = barycentric(points);
  const bubble = hats.reduce((product, hat) => product.times(hat));
  return (corners) => {
    if (corners.length === 1) return [{ form: hats[corners[0]], order: 1 }];
    return corners.length === 4 ? [{ form: bubble, order: 1 }] : [];
  };
}

test('forms follow the product rule, at any number of points', () => {
  const { points } = cellRule('hexahedron', 6);
  const [x, y, z] = Form.coordinates(points);
  const field = x.times(y.d()).minus(y.times(x.d())).times(z).scaled(3);
  const byComponent = (f) => [0, 1, 2].flatMap((k) => triples(points).map((at) => f(...at)[k]));
  const values = byComponent((x, y, z) => [-3 * y * z, 3 * x * z, 0]);
  const curls = byComponent((x, y, z) => [-3 * x, -3 * y, 6 * z]);
  expect(largestGap(field.values, values)).toBeLessThan(1e-14);
  expect(largestGap(field.derivatives, curls)).toBeLessThan(1e-14);
});

test('an element of your own is numbered, tabulated and interpolated', () => {
  const mini = defineElement('tet', { space: 'H1', order: 1 }, miniShapes);
  expect(mini.entities.at(-1)).toMatchObject({ dimension: 3, start: 4, count: 1 });
  expect([...mini.tabulate([0.25, 0.25, 0.25]).values]).toEqual([0.25, 0.25, 0.25, 0.25, 1 / 256]);
  const field = (points) => ({
    values: Float64Array.from(triples(points), ([x, y, z]) => x + 7 * x * y * z * (1 - x - y - z)),
  });
  const found = createInterpolator(mini, { rule: 4 })(field);
  expect(largestGap(found, [0, 1, 0, 0, 7])).toBeLessThan(1e-12);
});

test.each(SPACES)('the shapes of a simplex give the built-in tet of %s', (space) => {
  const options = { space, order: 3 };
  const own = defineElement('tet', options, (points, { order }) => {
    const hats = barycentric(points);
    return (corners, degree) =>
      simplexShapes(
        degree,
        corners.map((corner) => hats[corner]),
        order,
      );
  });
  const { points, weights } = cellRule('tet', 1);
  const table = own.tabulate(points);
  expect(table).toEqual(polynomialElement('tet', options).tabulate(points));
  expect([table.values.length, table.derivatives.length]).toEqual(
    componentCounts(space).map((width) => width * own.size * weights.length),
  );
});

test.each(SOLIDS)(
  'the charts of the faces of a %s give its volume by the divergence theorem',
  (cell) => {
    let flux = 0;
    for (const { corners } of referenceCell(cell).entities.filter((each) => each.dimension === 2)) {
      const { normal, rule, toCell } = entityChart(cell, corners);
      const { points, weights } = rule(1);
      const outward = triples(toCell(points)).map((at) =>
        dot(
          normal,
          at.map((x) => x + 1),
        ),
      );
      flux += dot(weights, outward);
    }
    expect(flux / 3).toBeCloseTo(cellRule(cell, 0).weights[0], 14);
  },
);

test('a trace has a row for each point and direction, and follows the order of the corners', () => {
  const rowsOf = (space, corners) =>
    tabulateTraces(
      polynomialElement('tet', { space, order: 1 }),
      entityChart('tet', corners),
      [0.25, 0.5, 0],
    );
  expect(SPACES.map((space) => rowsOf(space, [0, 1, 2]).length)).toEqual([1, 2, 1, 0]);
  expect(SPACES.map((space) => rowsOf(space, [0, 1]).length)).toEqual([1, 1, 0, 0]);
  expect([...rowsOf('H1', [3, 1])[0]]).toEqual([0, 0.25, 0, 0.75]);
  expect([rowsOf('Hcurl', [0, 1])[0][0], rowsOf('Hcurl', [1, 0])[0][0]]).toEqual([1, -1]);
});

test('options are resolved without an element', () => {
  expect(resolveElementOptions({ space: 'Hcurl', order: 2 })).toEqual({
    space: 'Hcurl',
    order: 2,
    family: 'optimal',
    basis: 'hierarchical',
  });
});

test('mistakes in a definition or a chart are named', () => {
  const [x] = Form.coordinates([0, 0, 0]);
  const [elsewhere] = Form.coordinates([]);
  expect(() => x.plus(x.d())).toThrow('cannot add a 0-form at 1 points and a 1-form');
  expect(() => x.times(elsewhere)).toThrow('cannot multiply');
  expect(() => defineElement('tet', { space: 'L2', order: 1 }, miniShapes)).toThrow('of degree 3');
  expect(() => defineElement('ball', { space: 'H1', order: 1 }, miniShapes)).toThrow(
    'cell must be',
  );
  const stale = defineElement('tet', { space: 'H1', order: 1 }, () => miniShapes([]));
  expect(() => stale.tabulate([0, 0, 0])).toThrow('at the points that it is given');
  expect(() => entityChart('hexahedron', [0, 2, 1, 3])).toThrow('0, 2, 1, 3 in that order');
  expect(() => entityChart('pyramid', [0, 2])).toThrow('no vertex, edge or face');
});
