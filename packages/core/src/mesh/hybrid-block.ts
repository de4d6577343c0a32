import { CellType } from './cell-types.js';
import { requireChoice, TetkitError } from '../tasks/errors.js';
import type { HybridMesh } from './mesh.js';

/** What a column of cubes is made of. `mixed` is pyramids with two tets in place of one in each cube. */
export type ColumnKind = 'hexahedron' | 'prism' | 'pyramid' | 'mixed';

/** The cells of one cube by its corners, with 8 for its middle. */
function cellsOfCube(kind: ColumnKind, odd: boolean): string[] {
  if (kind === 'hexahedron') return ['01234567'];
  if (kind === 'prism') return ['021465', '032476'];
  const sides = ['04518', '15628', '26738', '37408'];
  if (kind === 'pyramid') return [...sides, '01238', '76548'];
  // Layers take turns to halve the bottom and the top, so that triangles meet triangles.
  return odd ? [...sides, '0128', '0238', '76548'] : [...sides, '01238', '7648', '6548'];
}

/** The most cubes along a side. The mesh is built in plain arrays, which do not suit more. */
const MAX_CUBES = 150;

/** The type of a cell, by its number of corners. */
const TYPES: Record<number, number> = {
  4: CellType.tet,
  5: CellType.pyramid,
  6: CellType.prism,
  8: CellType.hexahedron,
};

/**
 * A conforming mesh of the unit cube, for trials and convergence studies: n³ cubes, whose columns take turns to be of the given kinds.
 * `warp` moves every other inner corner by that share of a cube, so that cells stay as far from
 * affine however large n is.
 *
 * @example
 * ```ts
 * import { hybridBlock } from '@tetkit/core';
 *
 * console.log(hybridBlock(2, ['prism']).cellTypes.length); // 16
 * ```
 */
export function hybridBlock(
  n: number,
  kinds: readonly ColumnKind[] = ['hexahedron', 'prism', 'mixed'],
  warp = 0,
): HybridMesh {
  const isCount = Number.isInteger(n) && n >= 1 && n <= MAX_CUBES;
  if (!(isCount && kinds.length > 0 && Math.abs(warp) < 0.5)) {
    throw new TetkitError(
      'bad-option',
      `a block needs 1 to ${MAX_CUBES} cubes a side, at least one kind and a warp under 0.5, not ${n}, ${kinds.length} and ${warp}`,
    );
  }
  for (const kind of kinds) {
    requireChoice('kind', kind, ['hexahedron', 'prism', 'pyramid', 'mixed']);
  }
  const points: number[] = [];
  const cells: number[] = [];
  const types: number[] = [];
  const offsets = [0];
  const row = n + 1;
  const layer = row * row;
  for (let v = 0; v < row * layer; v++) {
    const at = [v % row, Math.floor(v / row) % row, Math.floor(v / layer)];
    const shift = at.every((index) => index % 2 === 1 && index < n) ? warp : 0;
    points.push((at[0] + shift) / n, (at[1] + 0.8 * shift) / n, (at[2] - 0.6 * shift) / n);
  }
  for (let cube = 0; cube < n ** 3; cube++) {
    const [x, y, z] = [cube % n, Math.floor(cube / n) % n, Math.floor(cube / n / n)];
    const corners = [0, layer].flatMap((up) =>
      [0, 1, row + 1, row].map((step) => x + row * y + layer * z + up + step),
    );
    const own = cellsOfCube(kinds[(x + y) % kinds.length], z % 2 === 1);
    const needsMiddle = own.length > 2;
    if (needsMiddle) {
      corners.push(points.length / 3);
      points.push((x + 0.5) / n, (y + 0.5) / n, (z + 0.5) / n);
    }
    for (const digits of own) {
      types.push(TYPES[digits.length]);
      for (const digit of digits) cells.push(corners[Number(digit)]);
      offsets.push(cells.length);
    }
  }
  return {
    points: Float64Array.from(points),
    cellTypes: Uint8Array.from(types),
    cellOffsets: Int32Array.from(offsets),
    cells: Int32Array.from(cells),
  };
}
