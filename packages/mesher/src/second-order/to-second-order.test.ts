import { boundaryFaces, cellShape, CellType, toTetMesh, validate } from '@tetkit/core';
import { clip, sphere } from '@tetkit/fields';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { noise, UNIT_BOUNDS } from '@tetkit/stuffing/fixtures';
import { tetrahedralize, toSecondOrder } from '@tetkit/mesher';
import { curve } from './curve.js';

const { nodes: NODES } = cellShape(CellType.tet10);

/** The Jacobian determinant at barycentric coordinates, from the Lagrange shape functions. */
function jacobian({ points, cells }, tet, at) {
  const columns = [1, 2, 3].map((toward) => {
    const slope = (corner) => Number(corner === toward) - Number(corner === 0);
    const weights = NODES.map(([i, j]) =>
      j === undefined ? (4 * at[i] - 1) * slope(i) : 4 * (at[i] * slope(j) + at[j] * slope(i)),
    );
    return [0, 1, 2].map((k) =>
      weights.reduce(
        (sum, weight, node) => sum + weight * points[3 * cells[10 * tet + node] + k],
        0,
      ),
    );
  });
  const [u, v, w] = columns;
  return [0, 1, 2].reduce(
    (sum, k) => sum + u[k] * (v[(k + 1) % 3] * w[(k + 2) % 3] - v[(k + 2) % 3] * w[(k + 1) % 3]),
    0,
  );
}

/** A rule that is exact for cubics. */
const RULE = [
  [-4 / 5, [0.25, 0.25, 0.25, 0.25]],
  ...[0, 1, 2, 3].map((k) => [
    9 / 20,
    Array(4)
      .fill(1 / 6)
      .with(k, 0.5),
  ]),
];

test('a curved sphere has its boundary nodes on the surface, and a far better volume', () => {
  const mesh = tetrahedralize(sphere(1), { size: 0.3, order: 2 });
  expect(validate(mesh, { manifold: true }).faults).toEqual([]);
  const linear = toTetMesh(mesh);
  const radii = Array.from({ length: mesh.points.length / 3 }, (_, v) =>
    Math.hypot(...mesh.points.subarray(3 * v, 3 * v + 3)),
  );
  expect(radii.filter((r) => Math.abs(r - 1) < 1e-10)).toHaveLength(
    2 * boundaryFaces(linear).parents.length + 2,
  );
  const volume = [...mesh.cellTypes.keys()].reduce(
    (sum, tet) => RULE.reduce((s, [weight, at]) => s + (weight * jacobian(mesh, tet, at)) / 6, sum),
    0,
  );
  const error = (value) => Math.abs(value - (4 * Math.PI) / 3);
  expect(error(volume)).toBeLessThan(error(validate(linear).volume) / 100);
});

/** The corners, the middles of the edges, and the points of the rule. */
const PLACES = NODES.map((node) =>
  [0, 1, 2, 3].map((corner) => (node.includes(corner) ? 1 / node.length : 0)),
).concat(RULE.map(([, at]) => at));

/** The least Jacobian at those places in any tet, as a share of its value in the straight mesh. */
function leastRatio(mesh) {
  const straight = toSecondOrder(toTetMesh(mesh));
  return [...mesh.cellTypes.keys()].reduce((least, tet) => {
    const lowest = Math.min(...PLACES.map((at) => jacobian(mesh, tet, at)));
    return Math.min(least, lowest / jacobian(straight, tet, PLACES[0]));
  }, Infinity);
}

test('inner edges bend before the fit yields', () => {
  // A low tet on a floor that bulges into it, and three tall ones above it, round an inner vertex.
  const points = Float64Array.of(1, 0, 0, -0.5, 0.8, 0, -0.5, -0.8, 0, 0, 0, 3, 0, 0, 0.2);
  const tets = Int32Array.of(0, 1, 2, 4, 0, 1, 4, 3, 1, 2, 4, 3, 2, 0, 4, 3);
  const straight = toSecondOrder({ points, tets });
  const bulged = straight.points.slice();
  const floor = straight.cells.slice(4, 7);
  for (const node of floor) bulged[3 * node + 2] = 0.1;
  expect(leastRatio({ ...straight, points: bulged })).toBeLessThan(0);

  const exposed = Int32Array.from(
    new Set(
      straight.cells.filter(
        (node, at) =>
          at % 10 >= 4 &&
          !NODES[at % 10].some((corner) => straight.cells[at - (at % 10) + corner] === 4),
      ),
    ),
  );
  const positions = Float64Array.from(
    [...floor].flatMap((node) => [...bulged.subarray(3 * node, 3 * node + 3)]),
  );
  expect(curve(straight, 4, { nodes: floor, positions, exposed }, {})).toBeUndefined();
  expect(leastRatio(straight)).toBeGreaterThan(0.2);
  for (const node of [0, 1, 2, 3, 4, ...exposed]) {
    expect(straight.points.slice(3 * node, 3 * node + 3)).toEqual(
      bulged.slice(3 * node, 3 * node + 3),
    );
  }
});

test('on a rough surface every Jacobian stays above 20%, and the nodes held back are counted', () => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const phase = noise(seed)(0, 0, 0);
      const field = clip(
        (x, y, z) => Math.sin(7 * x + phase) + Math.sin(8 * y * z) + Math.cos(9 * z + 3 * phase),
        UNIT_BOUNDS,
      );
      const onWarning = vi.fn();
      const mesh = tetrahedralize(field, { size: 0.4, order: 2, onWarning });
      expect(leastRatio(mesh)).toBeGreaterThan(0.2);
      expect(onWarning).toHaveBeenCalledWith(expect.objectContaining({ code: 'not-curved' }));
    }),
    { seed: 1, numRuns: 4 },
  );
});

test('the interface between two materials is curved, and the outer box is not', () => {
  const mesh = tetrahedralize(sphere(1), {
    size: 0.5,
    bounds: [-3, -3, -3, 3, 3, 3],
    bothSides: true,
    graded: true,
    order: 2,
  });
  const nodesOf = (material) =>
    new Set(mesh.cells.filter((_, k) => mesh.labels[Math.floor(k / 10)] === material));
  const outer = nodesOf(2);
  const shared = [...nodesOf(1)].filter((node) => outer.has(node));
  expect(shared.length).toBeGreaterThan(200);
  for (const node of shared) {
    expect(Math.hypot(...mesh.points.subarray(3 * node, 3 * node + 3))).toBeCloseTo(1, 10);
  }
  expect(mesh.points.every((x) => Math.abs(x) <= 3)).toBe(true);
});

test('patches, fields and sets follow any mesh', () => {
  const points = Float64Array.of(0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2);
  const mesh = toSecondOrder({
    points,
    tets: Int32Array.of(0, 1, 2, 3),
    pointData: [{ name: 'position', components: 3, values: points }],
    pointSets: [{ name: 'edge', indices: Int32Array.of(1, 2) }],
    boundary: {
      triangles: Int32Array.of(0, 2, 1),
      patches: Int32Array.of(4),
      patchNames: { 4: 'floor' },
    },
  });
  expect([...mesh.cells.subarray(10)]).toEqual([0, 2, 1, 6, 5, 4]);
  expect(mesh).toMatchObject({
    labels: Int32Array.of(0, 4),
    patchNames: { 4: 'floor' },
    pointData: [{ values: mesh.points }],
    pointSets: [{ indices: Int32Array.of(1, 2, 5) }],
  });
});
