import type { Box } from '@tetkit/core';
import { unitScale } from '@tetkit/core/internal';

/** Cubes of margin round the box, so that every point in the shape has all its neighbours. */
const MARGIN = 2;
/** The width has about this many binary digits. Coordinates are then exact, which makes the ties among lattice points quick to decide. */
const WIDTH_STEPS = 256;

/**
 * A body-centred cubic lattice that covers a box. Point `2 * cube` is the low corner of a cube, and the next point is
 * its centre. Cubes are numbered with z fastest.
 */
export class Lattice {
  readonly width: number;
  /** The number of cubes along x, y and z. */
  readonly counts: number[];
  /** The place of point 0. */
  readonly origin: number[];
  /** What a step of one cube along x, y or z adds to a point's number. */
  readonly strides: number[];
  readonly size: number;

  /** @param longest - The width is this, or a little less. */
  constructor(box: Box, longest: number) {
    const unit = 1 / (WIDTH_STEPS * unitScale(longest));
    const width = Math.floor(longest / unit) * unit;
    this.width = width;
    this.counts = [0, 1, 2].map((k) => Math.ceil((box[k + 3] - box[k]) / width) + 2 * MARGIN + 1);
    this.origin = this.counts.map((count, k) => {
      const centred = (box[k] + box[k + 3] - width * (count - 1)) / 2;
      return Math.round(centred / unit) * unit;
    });
    const [nx, ny, nz] = this.counts;
    this.strides = [2 * ny * nz, 2 * nz, 2];
    this.size = 2 * nx * ny * nz;
  }

  /** Writes the place of a point to `out`, from `at` on. */
  place(point: number, out: Float64Array, at = 0): void {
    const { width, origin, strides, counts } = this;
    const shift = (point & 1) / 2;
    for (let k = 0; k < 3; k++) {
      out[at + k] = origin[k] + width * ((Math.floor(point / strides[k]) % counts[k]) + shift);
    }
  }

  /**
   * What is added to a point's number to give each of its 14 neighbours. The first 8 are the diagonal ones, with bit `k`
   * set for those ahead on axis `k`. Then come those behind and ahead on each axis.
   * @param parity - 0 for a corner, and 1 for a centre.
   */
  neighbourSteps(parity: number): number[] {
    const { strides } = this;
    const diagonal = Array.from({ length: 8 }, (_, bits) =>
      strides.reduce(
        (sum, stride, k) => sum + stride * (((bits >> k) & 1) + parity - 1),
        1 - 2 * parity,
      ),
    );
    return [...diagonal, ...strides.flatMap((stride) => [-stride, stride])];
  }

  /** The four points of the tet that holds a place. They are the nearest corner and centre, and the next nearest of each. */
  tetAt(place: Float64Array): number[] {
    const { width, origin, strides } = this;
    return [0, 1].flatMap((parity) => {
      const inCubes = [0, 1, 2].map((k) => (place[k] - origin[k]) / width - parity / 2);
      const nearest = inCubes.reduce((sum, x, k) => sum + strides[k] * Math.round(x), parity);
      const offsets = inCubes.map((x) => x - Math.round(x));
      const axis = [1, 2].reduce(
        (a, b) => (Math.abs(offsets[b]) > Math.abs(offsets[a]) ? b : a),
        0,
      );
      return [nearest, nearest + (offsets[axis] < 0 ? -strides[axis] : strides[axis])];
    });
  }
}

/**
 * The 24 tets at a point, each as the numbers of its three other points among {@link Lattice.neighbourSteps}, in the order
 * that makes it positive. The first is the neighbour on an axis.
 */
export const STAR: number[][] = [0, 1, 2].flatMap((axis) => {
  const u = 1 << ((axis + 1) % 3);
  const v = 1 << ((axis + 2) % 3);
  const ring = [0, u, u | v, v];
  return [0, 1].flatMap((side) =>
    ring.map((from, n) => {
      const pair = [from, ring[(n + 1) % 4]].map((bits) => bits | (side << axis));
      return [8 + 2 * axis + side, ...(side ? pair : pair.reverse())];
    }),
  );
});
