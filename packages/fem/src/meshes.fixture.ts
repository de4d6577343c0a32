import { boundaryFaces, cellShape, CellType } from '@tetkit/core';
import { appendCells } from '@tetkit/core/internal';
import { randomNumbers } from '@tetkit/core/fixtures';

/** The same mesh with its points numbered at random. */
export function shuffled(mesh, seed = 1) {
  const random = randomNumbers(seed);
  const order = Array.from({ length: mesh.points.length / 3 }, (_, v) => [random(), v])
    .sort((a, b) => a[0] - b[0])
    .map(([, v]) => v);
  const places = new Int32Array(order.length);
  for (const [place, v] of order.entries()) places[v] = place;
  return {
    ...mesh,
    points: mesh.points.map((_, at) => mesh.points[3 * order[Math.floor(at / 3)] + (at % 3)]),
    cells: mesh.cells.map((v) => places[v]),
  };
}

/** A mesh of the unit cube with the materials `soft` and `hard` on either side of x = ½, and the patches `left`, `right` and `rest`. */
export function labelled(solids) {
  const mesh = appendCells(solids, boundaryFaces(solids).faces);
  const labels = Int32Array.from(mesh.cellTypes, (_, cell) => {
    const xs = Array.from(
      mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]),
      (v) => mesh.points[3 * v],
    );
    const isSolid = cell < solids.cellTypes.length;
    if (isSolid) return Math.max(...xs) > 0.5 ? 2 : 1;
    if (xs.every((x) => x === 0)) return 1;
    return xs.every((x) => x === 1) ? 2 : 3;
  });
  return {
    ...mesh,
    labels,
    materialNames: { 1: 'soft', 2: 'hard' },
    patchNames: { 1: 'left', 2: 'right', 3: 'rest' },
  };
}

/** The mesh with each point moved to `place(x, y, z)`. */
export function moved(mesh, place) {
  const points = new Float64Array(mesh.points.length);
  for (let at = 0; at < points.length; at += 3) {
    points.set(place(...mesh.points.subarray(at, at + 3)), at);
  }
  return { ...mesh, points };
}

/** The mesh with every point, on the boundary too, moved at random by up to `reach` along each axis. */
export function jittered(mesh, reach, seed = 1) {
  const random = randomNumbers(seed);
  return { ...mesh, points: mesh.points.map((x) => x + reach * (2 * random() - 1)) };
}

/** The points of a cell. */
export const pointsOf = (mesh, cell) => [
  ...mesh.cells.subarray(mesh.cellOffsets[cell], mesh.cellOffsets[cell + 1]),
];

/** Second-order types without nodes in faces, and with them. */
export const SERENDIPITY = ['tet10', 'pyramid13', 'prism15', 'hexahedron20', 'triangle6', 'quad8'];
export const COMPLETE = ['tet10', 'pyramid13', 'prism18', 'hexahedron27', 'triangle6', 'quad8'];

/** The mesh with straight cells of those of the given types that have their corners. */
export function secondOrder(mesh, names = SERENDIPITY) {
  const shapes = names.map((name) => cellShape(CellType[name]));
  const points = [...mesh.points];
  const middles = new Map();
  function middleOf(corners) {
    if (corners.length === 1) return corners[0];
    const key = corners.toSorted().join();
    if (!middles.has(key)) {
      middles.set(key, points.length / 3);
      for (const k of [0, 1, 2]) {
        points.push(corners.reduce((sum, v) => sum + points[3 * v + k], 0) / corners.length);
      }
    }
    return middles.get(key);
  }
  const cellTypes = mesh.cellTypes.map(
    (type) => shapes.find(({ linearType }) => linearType === type)?.type ?? type,
  );
  const cells = [];
  const offsets = [0];
  for (const [cell, type] of cellTypes.entries()) {
    const own = pointsOf(mesh, cell);
    cells.push(...cellShape(type).nodes.map((corners) => middleOf(corners.map((n) => own[n]))));
    offsets.push(cells.length);
  }
  return {
    ...mesh,
    points: Float64Array.from(points),
    cellTypes,
    cellOffsets: Int32Array.from(offsets),
    cells: Int32Array.from(cells),
  };
}

/** Calls `work` with an `onWarning`, and returns the warnings. */
export function warningsOf(work) {
  const warnings = [];
  work({ onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

/** The order of convergence from a mesh to one twice as fine. */
export const rate = ([coarse, fine]) => Math.log2(coarse / fine);
