import { boundaryFaces, cellShape, cellVolume, hybridBlock, validate } from '@tetkit/core';
import { appendCells } from '@tetkit/core/internal';
import { functionSpace, interpolate, solutionMesh } from '@tetkit/fem';
import { expect, test } from 'vitest';
import { hybrid } from '@tetkit/core/fixtures';
import { largestGap, triples } from '@tetkit/elements/fixtures';
import {
  jittered,
  labelled,
  moved,
  pointsOf,
  secondOrder,
  shuffled,
  warningsOf,
} from '../meshes.fixture.js';

const block = labelled(shuffled(hybridBlock(2)));
const fieldOn = (mesh, order, value = 1) =>
  interpolate(functionSpace(mesh, { space: 'H1', order }), { value });
const cellsOf = (mesh, dimension) =>
  [...mesh.cellTypes.keys()].filter(
    (cell) => cellShape(mesh.cellTypes[cell]).dimension === dimension,
  );

test.each([2, 3, 5])(
  'a solution of order %i is shown on a valid mesh of second-order cells',
  (order) => {
    const value = (x, y, z) => (x - y / 2 + z / 3) ** order;
    const mesh = solutionMesh({ u: fieldOn(block, order, value) });
    const positions = triples(mesh.points);
    expect(validate(mesh).faults).toEqual([]);
    expect(mesh.points.subarray(0, block.points.length)).toEqual(block.points);
    expect(
      largestGap(
        mesh.pointData[0].values,
        positions.map((at) => value(...at)),
      ),
    ).toBeLessThan(1e-10);

    // Each node is one point, in the middle of its corners.
    expect(new Set(positions.map((at) => at.map((x) => Math.round(1e6 * x)).join())).size).toBe(
      positions.length,
    );
    expect(new Set(mesh.cells).size).toBe(positions.length);
    let offMiddle = 0;
    for (const [cell, type] of mesh.cellTypes.entries()) {
      const own = pointsOf(mesh, cell).map((v) => positions[v]);
      for (const [node, corners] of cellShape(type).nodes.entries()) {
        const middle = [0, 1, 2].map(
          (k) => corners.reduce((sum, n) => sum + own[n][k], 0) / corners.length,
        );
        offMiddle = Math.max(offMiddle, largestGap(own[node], middle));
      }
    }
    expect(offMiddle).toBeLessThan(1e-14);

    // The materials keep their volumes, and the patches cover the boundary.
    const hard = cellsOf(mesh, 3).filter((cell) => mesh.labels[cell] === 2);
    expect(hard.reduce((sum, cell) => sum + cellVolume(mesh, cell), 0)).toBeCloseTo(0.5, 12);
    const faceCount = cellsOf(block, 2).length * Math.ceil(order / 2) ** 2;
    expect([cellsOf(mesh, 2).length, boundaryFaces(mesh).parents.length]).toEqual([
      faceCount,
      faceCount,
    ]);
  },
);

test('order 1, or no subdivision, keeps the cells', () => {
  expect(solutionMesh({ u: fieldOn(block, 1) }).cells).toEqual(block.cells);
  expect(solutionMesh({ u: fieldOn(block, 3) }, { subdivide: 0 }).cells).toEqual(block.cells);
});

test('a curved mesh keeps its nodes, and new ones lie on its cells', () => {
  const bent = moved(secondOrder(block), (x, y, z) => [x, y, z + (x * x) / 4]);
  const mesh = solutionMesh({ u: fieldOn(bent, 3) });
  expect(mesh.points.subarray(0, bent.points.length)).toEqual(bent.points);
  expect(new Set(mesh.cells).size).toBe(mesh.points.length / 3);
  const levels = triples(mesh.points).map(([x, , z]) => 16 * (z - (x * x) / 4));
  expect(largestGap(levels, levels.map(Math.round))).toBeLessThan(1e-12);
});

test('fields, sets, lines and vertices carry over', () => {
  const cube = jittered(hybridBlock(1, ['hexahedron']), 0.1);
  const extras = hybrid(triples(cube.points), [
    ['line', 0, 1],
    ['line', 0, 7],
    ['vertex', 3],
  ]);
  const input = {
    ...appendCells(cube, extras),
    pointData: [
      { name: 'u', components: 1, values: new Float32Array(8) },
      { name: 'place', components: 3, values: cube.points },
      { name: 'zone', components: 1, values: Int32Array.of(1, 9, 1, 9, 1, 9, 1, 9) },
    ],
    pointSets: [{ name: 'base', indices: Int32Array.of(0, 1, 2, 3) }],
    cellData: [{ name: 'id', components: 1, values: Int32Array.of(5, 6, 7, 8) }],
  };
  const fields = { u: fieldOn(input, 3) };
  const { points, pointData, pointSets, cellData } = solutionMesh(fields);
  expect(pointData.map(({ name }) => name)).toEqual(['u', 'place', 'zone']);
  expect(largestGap(pointData[1].values, points)).toBeLessThan(1e-14);
  expect(new Set(pointData[2].values)).toEqual(new Set([1, 9]));
  expect(pointSets[0].indices.length).toBe(25);
  expect([...cellData[0].values]).toEqual([5, 5, 5, 5, 5, 5, 5, 5, 6, 6, 7, 8]);
  expect(warningsOf((task) => solutionMesh(fields, task))).toMatchObject([
    { code: 'data-dropped' },
  ]);
});

test('bad arguments are named', () => {
  const u = fieldOn(block, 1);
  expect(() => solutionMesh({})).toThrow('one or more fields');
  expect(() => solutionMesh({ u, v: fieldOn(hybridBlock(1), 1) })).toThrow('on the same mesh');
  expect(() => solutionMesh({ u }, { subdivide: 9 })).toThrow('subdivide');
});
