import { hybridBlock, buildHalfFaces, cellShape, CellType } from '@tetkit/core';
import { entityChart, referenceCell, SOLIDS, tabulateTraces } from '@tetkit/elements';
import {
  assembleMatrix,
  errorNorms,
  evaluate,
  functionSpace,
  interpolate,
  multiply,
} from '@tetkit/fem';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hybrid, randomNumbers } from '@tetkit/core/fixtures';
import { dot, largestGap, range, triples } from '@tetkit/elements/fixtures';
import { CellView } from '../dist/cell-view.js';
import { rate, shuffled } from './meshes.fixture.js';

const KINDS = [
  { space: 'H1' },
  { space: 'H1', basis: 'bernstein' },
  { space: 'Hdiv' },
  { space: 'Hcurl', family: 'nigam-phillips' },
  ...['optimal', 'first'].flatMap((family) =>
    ['hierarchical', 'nodal'].map((basis) => ({ space: 'Hcurl', family, basis })),
  ),
];
const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item) =>
        permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
      );

/** The corners of a face from each start, in each direction. */
const turnsOf = (face) =>
  range(face.length).flatMap((start) =>
    [1, face.length - 1].map((step) => face.map((_, k) => face[(start + k * step) % face.length])),
  );

/** The functions that have a trace on a face, in an order that depends only on the order of its corners, and the others. */
function functionsOn(element, corners) {
  const places = (entity) => entity.corners.map((corner) => corners.indexOf(corner));
  const name = (entity) => places(entity).sort().join();
  const functionsOf = ({ start, count }) => range(count).map((n) => start + n);
  const on = element.entities
    .filter((entity) => !places(entity).includes(-1))
    .sort((a, b) => (name(a) < name(b) ? -1 : 1));
  const off = element.entities.filter((entity) => !on.includes(entity));
  return { on: on.flatMap(functionsOf), off: off.flatMap(functionsOf) };
}

/** The points of a lone cell of `count` corners, with the given ones at the corners of a face and higher ones elsewhere. */
function cellWith(count, corners, ids) {
  const others = range(count).filter((corner) => !corners.includes(corner));
  return range(count).map((corner) =>
    corners.includes(corner) ? ids[corners.indexOf(corner)] : ids.length + others.indexOf(corner),
  );
}

/** The entries of some functions, row after row. */
function pick(rows, functions) {
  const picked = new Float64Array(rows.length * functions.length);
  let at = 0;
  for (const row of rows) for (const n of functions) picked[at++] = row[n];
  return picked;
}

/** The traces of the global functions on each face of a lone cell, for each way to number the face's points. */
function* orientedTraces(cell, options) {
  const { faces, corners: count } = cellShape(CellType[cell]);
  const mesh = hybrid(triples(referenceCell(cell).points), [[cell, ...range(count)]]);
  const space = functionSpace(mesh, options);
  const view = new CellView(space);
  view.moveTo(0);
  const { element } = view;
  for (const face of faces) {
    for (const [turn, corners] of turnsOf(face).entries()) {
      const chart = entityChart(cell, corners);
      const traces = tabulateTraces(element, chart, chart.rule(2).points.subarray(3, 12));
      const { on, off } = functionsOn(element, corners);
      // Every order of the points is every relative orientation, and more.
      for (const ids of turn === 0 ? permutations(range(face.length)) : [range(face.length)]) {
        space.mesh.cells.set(cellWith(count, corners, ids));
        view.moveTo(0);
        const rows = traces.map((row) => row.slice());
        for (const row of rows) view.changeBasis('forward', row);
        yield { corners, ids, found: pick(rows, on), elsewhere: pick(rows, off) };
      }
    }
  }
}

/** Two cells have the same traces on a face if each does what a third would, whatever order the face's points are in. */
test.each(KINDS)(
  'in %o every face of every cell has the same traces, in every orientation',
  (options) => {
    for (const order of [1, 2, 3, 4]) {
      const first = new Map();
      for (const cell of SOLIDS) {
        for (const { corners, ids, found, elsewhere } of orientedTraces(cell, {
          ...options,
          order,
        })) {
          if (!first.has(String(ids))) first.set(String(ids), found);
          const gap = Math.max(
            largestGap(found, first.get(String(ids))),
            largestGap(elsewhere, new Float64Array(elsewhere.length)),
          );
          expect(gap, `${cell} ${corners} order ${order}`).toBeLessThan(1e-10);
        }
      }
    }
  },
);

/** The tangents of a triangle or a bilinear quadrilateral at the parameters s and t. */
function tangentsAt([a, b, c, d], s, t) {
  if (!d) return [b, c].map((end) => end.map((x, k) => x - a[k]));
  return [
    a.map((x, k) => (1 - t) * (b[k] - x) + t * (c[k] - d[k])),
    a.map((x, k) => (1 - s) * (d[k] - x) + s * (c[k] - b[k])),
  ];
}

/** The largest jump in a field's tangential part, at one point of each inner face. */
function largestJump(mesh, field) {
  const s = 0.2;
  const t = 0.35;
  const { opposite, cellOf, faceOffsets } = buildHalfFaces(mesh);
  const positions = triples(mesh.points);
  const shapeOf = (cell) => cellShape(mesh.cellTypes[cell]);
  const pointsOf = (cell) =>
    mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]);
  let largest = 0;
  for (const [h, twin] of opposite.entries()) {
    if (twin < h) continue;
    const own = cellOf[h];
    const ids = shapeOf(own).faces[h - faceOffsets[own]].map((corner) => pointsOf(own)[corner]);
    const tangents = tangentsAt(
      ids.map((v) => positions[v]),
      s,
      t,
    );
    const [mine, theirs] = [own, cellOf[twin]].map((cell) => {
      const corners = ids.map((v) => pointsOf(cell).indexOf(v));
      const reference = entityChart(shapeOf(cell).name, corners).toCell([s, t, 0]);
      const { values } = evaluate(field, cell, reference);
      return tangents.map((tangent) => dot(tangent, values));
    });
    largest = Math.max(largest, largestGap(mine, theirs));
  }
  return largest;
}

test('a field of variable order has no jump in its tangential part', () => {
  fc.assert(
    fc.property(
      fc.integer(),
      fc.constantFrom('optimal', 'first', 'nigam-phillips'),
      (seed, family) => {
        const random = randomNumbers(seed);
        const mesh = shuffled(hybridBlock(2, undefined, 0.2), seed);
        const order = mesh.cellTypes.map(() => 1 + 4 * random());
        const space = functionSpace(mesh, { space: 'Hcurl', family, order });
        const coefficients = new Float64Array(space.size).map(random);
        expect(largestJump(mesh, { space, coefficients })).toBeLessThan(1e-10);
        expect(new Set(space.dofs).size).toBe(space.size + 1);
      },
    ),
    { seed: 1, numRuns: 8 },
  );
});

test('the global sequence has the Euler characteristic of a ball', () => {
  for (const order of [1, 2, 3, 4]) {
    const [a, b, c, d] = ['H1', 'Hcurl', 'Hdiv', 'L2'].map(
      (space) =>
        functionSpace(shuffled(hybridBlock(3)), { space, order, family: 'nigam-phillips' }).size,
    );
    expect(a - b + c - d).toBe(1);
  }
});

test.each(KINDS)('%o interpolates what it holds exactly', (options) => {
  const exact = {
    value:
      options.space === 'H1'
        ? (x, y, z) => x * y * z - y * y
        : (x, y, z) => [y * z, x * x - z, x * y],
  };
  expect(
    errorNorms(
      interpolate(functionSpace(shuffled(hybridBlock(2)), { ...options, order: 3 }), exact),
      exact,
    ).full,
  ).toBeLessThan(1e-10);
});

/** The supremum over test functions in Theorem 5.5 is, up to a constant, the norm that the mass matrix's diagonal gives. */
test.each(['H1', 'Hcurl', 'Hdiv', 'L2'])(
  'the consistency error of rule k falls as h^(k+1) in %s',
  (name) => {
    const wave = (x, y, z) => Math.sin(x + 2 * y - z);
    const value = /H1|L2/.test(name) ? wave : (x, y, z) => [wave(x, y, z), wave(y, z, x), 1];
    for (const order of [1, 2, 3, 4]) {
      const errors = [0.5, 0.25].map((h) => {
        const cube = hybridBlock(1, ['pyramid']);
        const space = functionSpace(
          { ...cube, points: cube.points.map((x) => h * x + 0.3) },
          { space: name, order, family: 'nigam-phillips' },
        );
        const { coefficients } = interpolate(space, { value });
        const form = { mass: (x, y, z) => Math.exp(x - 2 * y + z) };
        const [rough, exact] = [order, order + 4].map((rule) =>
          assembleMatrix(space, form, { rule }),
        );
        const image = multiply(exact, coefficients);
        const gap = multiply(rough, coefficients).map(
          (x, row) => (x - image[row]) / Math.sqrt(exact.values[exact.rowStarts[row + 1] - 1]),
        );
        return Math.sqrt(dot(gap, gap) / dot(image, coefficients));
      });
      expect(rate(errors), `order ${order}`).toBeGreaterThan(order + 0.8);
    }
  },
);
