import { hybridBlock, buildHalfFaces, cellShape, CellType } from '@tetkit/core';
import { referenceCell, SOLIDS } from '@tetkit/elements';
import {
  chartOf,
  chartPoints,
  chartRule,
  elementTraces,
  takeTraces,
  traceDirections,
} from '@tetkit/elements/internal';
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

/** Two cells have the same traces on a face if each does what a third would, whatever order the face's points are in. */
test.each(KINDS)(
  'in %o every face of every cell has the same traces, in every orientation',
  (options) => {
    for (const order of [1, 2, 3, 4]) {
      const first = new Map();
      for (const cell of SOLIDS) {
        const { faces, corners: count } = cellShape(CellType[cell]);
        const space = functionSpace(
          hybrid(triples(referenceCell(cell).points), [[cell, ...range(count)]]),
          { ...options, order },
        );
        const view = new CellView(space);
        view.moveTo(0);
        const { element } = view;
        for (const face of faces) {
          for (const turn of range(2 * face.length)) {
            const corners = face.map(
              (_, k) => face[((turn >> 1) + (turn % 2 ? face.length - k : k)) % face.length],
            );
            const rule = chartRule(face.length, 2);
            const traces = elementTraces(element, corners, { points: rule.points.subarray(3, 12) });
            // Every order of the points is every relative orientation, and more.
            for (const ids of turn === 0
              ? permutations(range(face.length))
              : [range(face.length)]) {
              space.mesh.cells.set(
                range(count).map((corner) =>
                  corners.includes(corner)
                    ? ids[corners.indexOf(corner)]
                    : face.length +
                      range(count).filter((other) => other < corner && !face.includes(other))
                        .length,
                ),
              );
              view.moveTo(0);
              const rows = traces.map((row) => row.slice());
              for (const row of rows) view.change('forward', row);
              const name = (entity) =>
                entity.corners
                  .map((corner) => corners.indexOf(corner))
                  .sort()
                  .join();
              const on = element.entities
                .filter((entity) => !name(entity).includes('-'))
                .sort((a, b) => name(a).localeCompare(name(b)));
              const found = on.flatMap(({ start, count: own }) =>
                rows.flatMap((row) => [...row.subarray(start, start + own)]),
              );
              const elsewhere = element.entities
                .filter((entity) => !on.includes(entity))
                .flatMap(({ start, count: own }) =>
                  rows.flatMap((row) => [...row.subarray(start, start + own)]),
                );
              if (!first.has(String(ids))) first.set(String(ids), found);
              expect(
                Math.max(largestGap(found, first.get(String(ids))), ...elsewhere.map(Math.abs)),
                `${cell} ${corners} order ${order}`,
              ).toBeLessThan(1e-10);
            }
          }
        }
      }
    }
  },
);

test('a field of variable order has no jump in its tangential part', () => {
  fc.assert(
    fc.property(
      fc.integer(),
      fc.constantFrom('optimal', 'first', 'nigam-phillips'),
      (seed, family) => {
        const random = randomNumbers(seed);
        const mesh = shuffled(hybridBlock(2, undefined, 0.2), seed);
        const space = functionSpace(mesh, {
          space: 'Hcurl',
          family,
          order: mesh.cellTypes.map(() => 1 + 4 * random()),
        });
        const field = { space, coefficients: new Float64Array(space.size).map(random) };
        const { opposite, cellOf, faceOffsets } = buildHalfFaces(mesh);
        const pointsOf = (cell) => [
          ...mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]),
        ];
        opposite.forEach((twin, h) => {
          if (twin < h) return;
          const ids = cellShape(mesh.cellTypes[cellOf[h]]).faces[h - faceOffsets[cellOf[h]]].map(
            (corner) => pointsOf(cellOf[h])[corner],
          );
          const [a, b, c, d = undefined] = ids.map((v) => triples(mesh.points)[v]);
          const [s, t] = [0.2, 0.35];
          const tangents = d
            ? [
                a.map((x, k) => (1 - t) * (b[k] - x) + t * (c[k] - d[k])),
                a.map((x, k) => (1 - s) * (d[k] - x) + s * (c[k] - b[k])),
              ]
            : [b, c].map((end) => end.map((x, k) => x - a[k]));
          const [mine, theirs] = [h, twin].map((side) => {
            const chart = chartOf(
              cellShape(mesh.cellTypes[cellOf[side]]).name,
              ids.map((v) => pointsOf(cellOf[side]).indexOf(v)),
            );
            return takeTraces(
              evaluate(field, cellOf[side], chartPoints(chart, Float64Array.of(s, t, 0))).values,
              1,
              traceDirections({ tangents }, 1),
            ).map(([x]) => x);
          });
          expect(largestGap(mine, theirs)).toBeLessThan(1e-10);
        });
        expect(new Set(space.dofs).size).toBe(space.size + 1);
      },
    ),
    { seed: 1, numRuns: 6 },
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
