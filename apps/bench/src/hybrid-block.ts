import { CellType, type HybridMesh } from '@tetkit/core';

/** Cells for each cube, on average: a hexahedron, two prisms, or five pyramids and two tets. */
const CELLS_PER_CUBE = 10 / 3;

/**
 * A conforming block of about `count` cells of all four kinds, with a wavy point field `wave`.
 * Columns take turns to be hexahedra, prisms, and pyramids round the middle of each cube;
 * fewer `kinds` leave out the last of these.
 */
export function hybridBlock(count: number, kinds = 3): HybridMesh {
  const n = Math.max(2, Math.round(Math.cbrt(count / CELLS_PER_CUBE)));
  const points: number[] = [],
    cells: number[] = [],
    types: number[] = [],
    offsets = [0];
  const [row, layer] = [n + 1, (n + 1) ** 2];
  for (let v = 0; v < row * layer; v++)
    points.push(v % row, Math.floor(v / row) % row, Math.floor(v / layer));
  for (let cube = 0; cube < n ** 3; cube++) {
    const [x, y, z] = [cube % n, Math.floor(cube / n) % n, Math.floor(cube / n / n)];
    const corners = [0, layer].flatMap((up) =>
      [0, 1, row + 1, row].map((step) => x + row * y + layer * z + up + step),
    );
    const add = (type: number, digits: string): void => {
      types.push(type);
      offsets.push(cells.push(...Array.from(digits, (digit) => corners[Number(digit)])));
    };
    const kind = (x + y) % kinds;
    if (kind === 0) add(CellType.hexahedron, '01234567');
    else if (kind === 1) for (const prism of ['021465', '032476']) add(CellType.prism, prism);
    else {
      corners.push(points.push(x + 0.5, y + 0.5, z + 0.5) / 3 - 1);
      for (const side of ['04518', '15628', '26738', '37408']) add(CellType.pyramid, side);
      for (const end of z % 2 ? ['0128', '0238', '76548'] : ['01238', '7648', '6548'])
        add(end.length === 4 ? CellType.tet : CellType.pyramid, end);
    }
  }
  const wave = (v: number, axis: number): number => (12 * points[3 * v + (axis % 3)]) / n;
  const values = new Float64Array(points.length / 3).map((_, v) =>
    [0, 1, 2].reduce((sum, k) => sum + Math.sin(wave(v, k)) * Math.cos(wave(v, k + 1)), 0),
  );
  return {
    points: Float64Array.from(points),
    cellTypes: Uint8Array.from(types),
    cellOffsets: Int32Array.from(offsets),
    cells: Int32Array.from(cells),
    pointData: [{ name: 'wave', components: 1, values }],
  };
}
