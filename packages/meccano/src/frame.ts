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

/** The sides of a cell: the step to the cell beyond, and the corners. */
const SIDES = [
  { step: [-1, 0, 0], corners: [0, 4, 6, 2] },
  { step: [1, 0, 0], corners: [1, 3, 7, 5] },
  { step: [0, -1, 0], corners: [0, 1, 5, 4] },
  { step: [0, 1, 0], corners: [2, 6, 7, 3] },
  { step: [0, 0, -1], corners: [0, 2, 3, 1] },
  { step: [0, 0, 1], corners: [4, 5, 7, 6] },
];

/** The four sides of a face, each from one corner to the next. */
export function sidesOf(face: number[]): { from: number; to: number }[] {
  return face.map((from, k) => ({ from, to: face[(k + 1) % 4] }));
}

/** Where along an axis the cuboids start or end, in order. */
function planesAlong(axis: number, cuboids: readonly Box[]): number[] {
  const places = new Set(cuboids.flatMap((box) => [box[axis], box[axis + 3]]));
  return [...places].sort((a, b) => a - b);
}

/** The indices of every cell between some planes. */
function* cellsBetween([xs, ys, zs]: number[][]): Generator<number[]> {
  for (let k = 0; k + 1 < zs.length; k++) {
    for (let j = 0; j + 1 < ys.length; j++) {
      for (let i = 0; i + 1 < xs.length; i++) yield [i, j, k];
    }
  }
}

/** Throws `bad-option` unless the outer faces make a sphere, topologically. */
function requireOneSolid(faces: number[][]): void {
  // On a manifold, just one face runs along an edge in each direction.
  const sides = new Set(faces.flatMap(sidesOf).map(({ from, to }) => `${from},${to}`));
  if (sides.size < 4 * faces.length) {
    throw new TetkitError(
      'bad-option',
      'two cuboids of the meccano touch only along an edge; join them by a face',
    );
  }
  const notOneSolid = (fault: string): TetkitError =>
    new TetkitError(
      'bad-option',
      `the meccano must be one solid of genus 0, as the surface is, but it ${fault}`,
    );
  if (faces.length === 0) throw notOneSolid('has no cuboid');
  // Euler's characteristic: vertices - edges + faces, with two edges for each quadrilateral.
  const characteristic = new Set(faces.flat()).size - faces.length;
  if (characteristic > 2) throw notOneSolid('is in several pieces');
  if (characteristic < 2) throw notOneSolid(`has genus ${1 - characteristic / 2}`);
}

/** Throws `bad-option` unless the cuboids make one solid of genus 0. */
export function makeFrame(cuboids: readonly Box[]): Frame {
  for (const box of cuboids) requireBox('a cuboid', box);
  const planes = [0, 1, 2].map((axis) => planesAlong(axis, cuboids));
  // Beyond the first or last plane, a comparison with `undefined` makes this false.
  const isFilled = (cell: number[]): boolean =>
    cuboids.some((box) =>
      cell.every((index, k) => planes[k][index] >= box[k] && planes[k][index + 1] <= box[k + 3]),
    );

  const nodes = new TripleTable();
  const cells: number[][] = [];
  const faces: number[][] = [];
  for (const cell of cellsBetween(planes)) {
    if (!isFilled(cell)) continue;
    const [i, j, k] = cell;
    const own: number[] = [];
    for (let corner = 0; corner < 8; corner++) {
      own.push(nodes.add(i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2)));
    }
    cells.push(own);
    for (const { step, corners } of SIDES) {
      const beyond = [i + step[0], j + step[1], k + step[2]];
      if (!isFilled(beyond)) faces.push(corners.map((corner) => own[corner]));
    }
  }
  requireOneSolid(faces);

  const indices = nodes.keys.subarray(0, 3 * nodes.size);
  const points = Float64Array.from(indices, (index, at) => planes[at % 3][index]);
  return { points, cells, faces };
}
