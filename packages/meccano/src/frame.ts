import { TetkitError, type Box } from '@tetkit/core';
import { requireBox, TripleTable } from '@tetkit/core/internal';

/** A meccano, cut into cells along all the planes of its cuboids. */
export interface Frame {
  points: Float64Array;
  /** The eight corners of each cell; bits 0, 1 and 2 of a corner are its x, y and z. */
  cells: number[][];
  /** The four corners of each outer face, counter-clockwise from outside. */
  faces: number[][];
}

const SIDES = [
  [0, 4, 6, 2],
  [1, 3, 7, 5],
  [0, 1, 5, 4],
  [2, 6, 7, 3],
  [0, 2, 3, 1],
  [4, 5, 7, 6],
];

/** Throws `bad-option` unless the cuboids make one solid of genus 0. */
export function makeFrame(cuboids: readonly Box[]): Frame {
  const planes = [0, 1, 2].map((k) =>
    [...new Set(cuboids.flatMap((box) => [requireBox('a cuboid', box)[k], box[k + 3]]))].sort(
      (a, b) => a - b,
    ),
  );
  const isFilled = (cell: number[]): boolean =>
    cuboids.some((box) =>
      cell.every((index, k) => planes[k][index] >= box[k] && planes[k][index + 1] <= box[k + 3]),
    );
  const nodes = new TripleTable();
  const cells: number[][] = [];
  const faces: number[][] = [];
  for (let n = 0; n < planes[0].length * planes[1].length * planes[2].length; n++) {
    const cell = [
      n % planes[0].length,
      Math.floor(n / planes[0].length) % planes[1].length,
      Math.floor(n / (planes[0].length * planes[1].length)),
    ];
    if (!isFilled(cell)) continue;
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) =>
      nodes.add(cell[0] + (corner & 1), cell[1] + ((corner >> 1) & 1), cell[2] + (corner >> 2)),
    );
    cells.push(corners);
    SIDES.forEach(
      (side, s) =>
        isFilled(cell.map((index, k) => (k === s >> 1 ? index + 2 * (s & 1) - 1 : index))) ||
        faces.push(side.map((corner) => corners[corner])),
    );
  }
  const sides = new Set(faces.flatMap((face) => face.map((a, k) => `${a},${face[(k + 1) & 3]}`)));
  const characteristic = new Set(faces.flat()).size - faces.length;
  if (sides.size < 4 * faces.length) {
    throw new TetkitError(
      'bad-option',
      'two cuboids of the meccano touch only along an edge; join them by a face',
    );
  }
  if (characteristic !== 2) {
    throw new TetkitError(
      'bad-option',
      `the meccano must be one solid of genus 0, as the surface is, but it ${characteristic > 2 ? 'is in several pieces' : cuboids.length === 0 ? 'has no cuboid' : `has genus ${1 - characteristic / 2}`}`,
    );
  }
  return {
    points: Float64Array.from(
      nodes.keys.subarray(0, 3 * nodes.size),
      (index, at) => planes[at % 3][index],
    ),
    cells,
    faces,
  };
}
