import { cellShape, CellType } from '@tetkit/core';
import { referenceCorners, sequence, uniformCells } from '@tetkit/core/internal';
import { extractIsosurface, leastSquaresGradients } from '@tetkit/isosurface';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hybridGrid, randomNumbers } from '@tetkit/core/fixtures';
import { signedVolume } from '@tetkit/surface/fixtures';

const pointsOf = ({ points }) =>
  Array.from({ length: points.length / 3 }, (_, v) => [...points.subarray(3 * v, 3 * v + 3)]);
const minus = (a, b) => a.map((x, k) => x - b[k]);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [1, 2, 0].map((k) => a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);
const fieldOn = (mesh, f) => Float64Array.from(pointsOf(mesh), (p) => f(...p));
const sidesOf = ({ triangles }) =>
  Array.from(triangles, (a, at) => [a, triangles[at - (at % 3) + ((at + 1) % 3)]]);

/** Checks that no side is used twice in one direction, and returns those that have no opposite. */
function openSides(surface) {
  const sides = sidesOf(surface);
  const names = new Set(sides.map(String));
  expect(names.size).toBe(sides.length);
  return sides.filter(([a, b]) => !names.has(`${b},${a}`));
}

function countComponents(count, links) {
  const root = sequence(count);
  function find(v) {
    if (root[v] !== v) root[v] = find(root[v]);
    return root[v];
  }
  for (const [a, b] of links) root[find(a)] = find(b);
  return root.filter((parent, v) => parent === v).length;
}

test('on random fields over mixed meshes the surface is an oriented manifold, open only at the boundary', () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const mesh = hybridGrid(4, seed);
      const random = randomNumbers(seed + 1);
      const { surface } = extractIsosurface(mesh, { field: fieldOn(mesh, random), value: 0.5 });
      const points = pointsOf(surface);
      const onOneSide = ([a, b]) =>
        points[a].some((x, k) => (x === 0 || x === 4) && points[b][k] === x);
      expect(openSides(surface).filter((side) => !onOneSide(side))).toEqual([]);
      expect(new Set(surface.triangles).size).toBe(points.length);
    }),
    { seed: 1, numRuns: 60 },
  );
});

/** Each interpolant on the unit cube of its parameters; the triangle and the apex are collapsed sides. */
const INTERPOLANTS = {
  tet: (f, s, t, u) => u * f[3] + (1 - u) * (t * f[2] + (1 - t) * (s * f[1] + (1 - s) * f[0])),
  pyramid: (f, s, t, u) =>
    u * f[4] + (1 - u) * ((1 - t) * ((1 - s) * f[0] + s * f[1]) + t * ((1 - s) * f[3] + s * f[2])),
  prism: (f, s, t, u) =>
    (1 - u) * (t * f[2] + (1 - t) * (s * f[1] + (1 - s) * f[0])) +
    u * (t * f[5] + (1 - t) * (s * f[4] + (1 - s) * f[3])),
  hexahedron: (f, s, t, u) =>
    (1 - u) * ((1 - t) * ((1 - s) * f[0] + s * f[1]) + t * ((1 - s) * f[3] + s * f[2])) +
    u * ((1 - t) * ((1 - s) * f[4] + s * f[5]) + t * ((1 - s) * f[7] + s * f[6])),
};

/** The regions of one sign that reach a corner, among n³ samples of the cell or among those on its boundary. */
function sampledRegions(name, values, n, skinOnly) {
  const state = new Int8Array(n ** 3);
  for (let k = 0, at = 0; k < n; k++) {
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < n; i++, at++) {
        if (skinOnly && i % (n - 1) && j % (n - 1) && k % (n - 1)) continue;
        state[at] = INTERPOLANTS[name](values, i / (n - 1), j / (n - 1), k / (n - 1)) >= 0 ? 1 : -1;
      }
    }
  }
  let regions = 0;
  for (let corner = 0; corner < 8; corner++) {
    const stack = [(n - 1) * ((corner & 1) + n * ((corner >> 1) & 1) + n * n * (corner >> 2))];
    const sign = state[stack[0]];
    if (sign !== 0) regions++;
    state[stack[0]] = 0;
    while (sign !== 0 && stack.length > 0) {
      const at = stack.pop();
      for (let step = 1; step < state.length; step *= n) {
        const along = Math.floor(at / step) % n;
        if (along > 0 && state[at - step] === sign) state[stack[stack.push(at - step) - 1]] = 0;
        if (along < n - 1 && state[at + step] === sign) state[stack[stack.push(at + step) - 1]] = 0;
      }
    }
  }
  return regions;
}

describe.each(Object.keys(INTERPOLANTS))('in one %s', (name) => {
  const { type, corners, edges, faces } = cellShape(CellType[name]);
  const cell = { points: referenceCorners(type), ...uniformCells(sequence(corners), type) };
  const cornerPoints = pointsOf(cell);
  const random = randomNumbers(7);
  const extract = (field) => extractIsosurface(cell, { field }).surface;
  const eulerOf = (surface) =>
    surface.points.length / 3 -
    (surface.triangles.length + openSides(surface).length) / 2 +
    surface.triangles.length / 3;
  const piecesOf = (surface) => countComponents(surface.points.length / 3, sidesOf(surface));
  /** Random fields, thinned so that rare configurations, tunnels above all, are as many as common ones. */
  function variedFields(perKind) {
    const kinds = new Map();
    for (let n = 0; n < (corners === 8 ? 12_000 : 1000); n++) {
      const field = new Float64Array(corners).map(
        (_, k) =>
          (0.02 + random() ** 2) * ((n % 4 ? random() < 0.5 : (0b01011010 >> k) & 1) ? 1 : -1),
      );
      const surface = extract(field);
      const kind = `${surface.points.length} ${surface.triangles.length}`;
      kinds.set(kind, [...(kinds.get(kind) ?? []), field].slice(0, perKind));
    }
    return [...kinds.values()].flat();
  }
  const fields = variedFields(8);

  test('the topology is that of dense samples of the interpolant', () => {
    let tunnels = 0;
    for (const field of fields) {
      const surface = extract(field);
      // Each piece of a surface adds one region to a ball, and each of its rims one to the sphere round it.
      const pieces = piecesOf(surface);
      const wanted = [pieces + 1, 2 * pieces - eulerOf(surface) + 1];
      const sampled = (n) =>
        [false, true].map((skinOnly) => sampledRegions(name, field, n, skinOnly));
      // A neck may be narrower than the samples are apart, so finer ones have the last word.
      if (String(sampled(24)) !== String(wanted) && String(sampled(80)) !== String(wanted)) {
        expect(sampled(300), String(field)).toEqual(wanted);
      }
      if (eulerOf(surface) < pieces) tunnels++;
    }
    expect(tunnels > 20).toBe(name === 'hexahedron');
  });

  test('every vertex is on the level, and the triangles face the higher values', () => {
    const valueAt = (field, [x, y, z]) => {
      if (name === 'tet') {
        return field[0] * (1 - x - y - z) + field[1] * x + field[2] * y + field[3] * z;
      }
      if (name === 'pyramid') return INTERPOLANTS.pyramid(field, x / (1 - z), y / (1 - z), z);
      return name === 'prism'
        ? INTERPOLANTS.prism(field, y / (1 - x || 1), x, z)
        : INTERPOLANTS.hexahedron(field, x, y, z);
    };
    for (const field of fields) {
      const surface = extract(field);
      const points = pointsOf(surface);
      expect(
        Math.max(0, ...points.map((p) => Math.abs(valueAt(field, p)))),
        String(field),
      ).toBeLessThan(1e-6);
      // Sides pair up within the surface, so its rim fixes which way all of it faces.
      for (const [a, b] of openSides(surface).map((side) => side.map((v) => points[v]))) {
        const planes = faces
          .map((face) => face.map((corner) => cornerPoints[corner]))
          .map(([p, q, r]) => [p, cross(minus(q, p), minus(r, p))]);
        const [, outward] = planes.find(([p, normal]) =>
          [a, b].every((end) => Math.abs(dot(minus(end, p), normal)) < 1e-12),
        );
        const edge = edges.find(
          (ends) =>
            Math.hypot(...cross(...ends.map((corner) => minus(cornerPoints[corner], a)))) < 1e-12,
        );
        expect(
          dot(
            cross(outward, minus(b, a)),
            minus(cornerPoints[edge.find((corner) => field[corner] > 0)], a),
          ),
          String(field),
        ).toBeGreaterThan(0);
      }
    }
  });
});

test('a sphere comes out closed, with outward normals and its fields', () => {
  const grid = hybridGrid(12);
  const mesh = {
    ...grid,
    labels: Int32Array.from(grid.cellTypes),
    materialNames: { 12: 'bricks' },
    pointData: [
      {
        name: 'radius',
        components: 1,
        values: fieldOn(grid, (x, y, z) => Math.hypot(x - 6, y - 6, z - 6)),
      },
      { name: 'position', components: 3, values: grid.points },
    ],
  };
  const { surface, parents } = extractIsosurface(mesh, {
    field: 'radius',
    value: 4.9,
    normals: true,
    checkConformity: true,
  });
  expect(openSides(surface)).toEqual([]);
  expect(signedVolume(surface) / ((4 / 3) * Math.PI * 4.9 ** 3)).toBeCloseTo(0.98, 1.5);
  expect(surface).toMatchObject({
    patches: parents.map((cell) => grid.cellTypes[cell]),
    patchNames: { 12: 'bricks' },
  });
  const [radius, position, normal] = surface.pointData.map(({ values }) => values);
  expect(radius.every((r) => Math.abs(r - 4.9) < 1e-12)).toBe(true);
  expect(position).toEqual(surface.points);
  expect(
    pointsOf(surface).every(
      (p, v) => p.reduce((sum, x, k) => sum + (x - 6) * normal[3 * v + k], 0) > 0.98 * 4.8,
    ),
  ).toBe(true);
});

test('a level through the points of the mesh gives no collapsed triangle', () => {
  const mesh = hybridGrid(4);
  const { surface } = extractIsosurface(mesh, {
    field: fieldOn(mesh, (x, y, z) => Math.max(Math.abs(x - 2), Math.abs(y - 2), Math.abs(z - 2))),
    value: 2,
  });
  // Sheets may touch where a whole face is on the level, but every side still has its opposite.
  const sides = sidesOf(surface);
  expect(sides.map(String).sort()).toEqual(sides.map(([a, b]) => `${b},${a}`).sort());
  expect(sides.filter(([a, b]) => a === b)).toEqual([]);
  expect(new Set(pointsOf(surface).map(String)).size).toBe(surface.points.length / 3);
  const plane = extractIsosurface(mesh, { field: fieldOn(mesh, (x) => x), value: 2 }).surface;
  expect([plane.points.length / 3, plane.triangles.length / 3, signedVolume(plane)]).toEqual([
    25,
    32,
    (2 * 16) / 3,
  ]);
});

test('gradients of a linear field are exact', () => {
  const mesh = hybridGrid(3);
  expect(
    leastSquaresGradients(
      mesh,
      fieldOn(mesh, (x, y, z) => x + 2 * y + 3 * z),
    ).every((slope, at) => Math.abs(slope - 1 - (at % 3)) < 1e-12),
  ).toBe(true);
});

test('a missing or broken field is named', () => {
  const grid = hybridGrid(2);
  const values = fieldOn(grid, (x) => x);
  const mesh = { ...grid, pointData: [{ name: 'heat', components: 1, values }] };
  expect(() => extractIsosurface(mesh, { field: 'Heat' })).toThrow(
    'no point field "Heat" of one component; it has "heat"',
  );
  expect(() => extractIsosurface(mesh, { field: values.with(3, NaN) })).toThrow('NaN at point 3');
});
