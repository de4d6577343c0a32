import { CellType } from './cell-types.js';

/** An n×n×n grid of unit cubes, each cut into six tets round its main diagonal. */
export function tetGrid(n) {
  const points = [];
  const tets = [];
  const steps = [1, n + 1, (n + 1) ** 2];
  for (let v = 0; v < (n + 1) ** 3; v++) {
    const at = steps.map((step) => Math.floor(v / step) % (n + 1));
    points.push(...at);
    if (at.includes(n)) continue;
    for (let i = 0; i < 3; i++) {
      const [a, b, c] = [0, 1, 2].map((k) => steps[(i + k) % 3]);
      tets.push(v, v + a, v + a + b, v + a + b + c, v, v + a + c, v + a, v + a + b + c);
    }
  }
  return { points: Float64Array.from(points), tets: Int32Array.from(tets) };
}

export function hybrid(points, cells) {
  const offsets = [0];
  for (const [, ...nodes] of cells) offsets.push(offsets.at(-1) + nodes.length);
  return {
    points: Float64Array.from(points.flat()),
    cellTypes: Uint8Array.from(cells, ([name]) => CellType[name]),
    cellOffsets: Int32Array.from(offsets),
    cells: Int32Array.from(cells.flatMap((cell) => cell.slice(1))),
  };
}

// prettier-ignore
export const HOUSE_POINTS = [
  [0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1],
  [0.5, 0.5, 2], [2, 0, 0], [2, 1, 0], [0.5, -1, 1.5],
];
export const HOUSE_CELLS = [
  ['hexahedron', 0, 1, 2, 3, 4, 5, 6, 7],
  ['pyramid', 4, 5, 6, 7, 8],
  ['prism', 1, 9, 5, 2, 10, 6],
  ['tet', 4, 5, 8, 11],
];
