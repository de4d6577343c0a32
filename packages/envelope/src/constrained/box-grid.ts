import type { Box, Surface } from '@tetkit/core';
import { TripleTable } from '@tetkit/core/internal';

/** The surface of a box in triangles of about a size, with a named patch for each side. */
export function boxGrid(box: Box, size: number): Surface {
  const cells = [0, 1, 2].map((k) => Math.max(1, Math.round((box[k + 3] - box[k]) / size)));
  const nodes = new TripleTable();
  const triangles: number[] = [];
  const patches: number[] = [];
  const patchNames: Record<number, string> = {};
  for (let side = 0; side < 6; side++) {
    const axis = side >> 1;
    const isHigh = (side & 1) === 1;
    const across = (axis + (isHigh ? 1 : 2)) % 3;
    const up = 3 - axis - across;
    const nodeAt = (i: number, j: number): number => {
      const index = [0, 0, 0];
      index[axis] = isHigh ? cells[axis] : 0;
      index[across] = i;
      index[up] = j;
      return nodes.add(index[0], index[1], index[2]);
    };
    patchNames[side + 1] = `${'xyz'[axis]}-${isHigh ? 'max' : 'min'}`;
    for (let j = 0; j < cells[up]; j++) {
      for (let i = 0; i < cells[across]; i++) {
        triangles.push(nodeAt(i, j), nodeAt(i + 1, j), nodeAt(i + 1, j + 1));
        triangles.push(nodeAt(i, j), nodeAt(i + 1, j + 1), nodeAt(i, j + 1));
        patches.push(side + 1, side + 1);
      }
    }
  }
  const points = Float64Array.from(nodes.keys.subarray(0, 3 * nodes.size), (index, at) => {
    const k = at % 3;
    return index === cells[k] ? box[k + 3] : box[k] + ((box[k + 3] - box[k]) * index) / cells[k];
  });
  return {
    points,
    triangles: Int32Array.from(triangles),
    patches: Int32Array.from(patches),
    patchNames,
  };
}
