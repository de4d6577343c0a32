import { TetkitError, type Vec3 } from '@tetkit/core';
import { Growable, spacingOf } from '@tetkit/core/internal';
import type { Indicators } from '@tetkit/fields';

/** The material of a cell that is not meshed: one of the background, or one beyond the image. */
export const EMPTY = -1;
/** Stands for the material of a cube whose cells differ. */
const MIXED = -2;

/** A cell is at most this many times as wide as the thinnest layer of the image is thick. More would flatten the tets in that layer. */
const WIDTH_PER_LAYER = 1.5;
/** A layer that is a whole number of cells thick but for rounding, by this share of one, gets no further cell. */
const ROUNDING = 1e-6;
/** Each cell takes four bytes, so this is a gibibyte. */
const MOST_CELLS = 2 ** 28;

/** A rectilinear grid in which each cell has one material. */
export interface Cells {
  shape: Vec3;
  materials: Int32Array;
}

/** For each axis, the layers of voxels that differ anywhere from the one before, with 0 and the number of layers. */
function findPlanes({ shape, voxels }: Indicators): number[][] {
  const [nx, ny, nz] = shape;
  const [alongI, alongJ, alongK] = shape.map((count) => new Uint8Array(count + 1));
  for (let k = 0, v = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, v++) {
        if (i > 0 && voxels[v] !== voxels[v - 1]) alongI[i] = 1;
        if (j > 0 && voxels[v] !== voxels[v - nx]) alongJ[j] = 1;
        if (k > 0 && voxels[v] !== voxels[v - nx * ny]) alongK[k] = 1;
      }
    }
  }
  return [alongI, alongJ, alongK].map((differs, axis) =>
    [...differs.keys()].filter((at) => differs[at] || at === 0 || at === shape[axis]),
  );
}

function gapsBetween(planes: number[]): number[] {
  return planes.slice(1).map((plane, n) => plane - planes[n]);
}

/** Divides the gaps between planes evenly, into parts no wider than `width`. */
function divide(planes: number[], width: number): number[] {
  const knots = gapsBetween(planes).flatMap((gap, n) => {
    const parts = Math.max(1, Math.ceil(gap / width - ROUNDING));
    return Array.from({ length: parts }, (_, part) => planes[n] + (gap * part) / parts);
  });
  return [...knots, planes[planes.length - 1]];
}

/**
 * Cuts each axis at every plane where a material ends, and between those evenly. The `knots` are in voxels from the image's
 * corner. Cells are at most the size wide, or that size halved as often as thin layers need.
 */
export function cutAxes(
  indicators: Indicators,
  size: number,
): { knots: number[][]; halvings: number } {
  const spacing = spacingOf(indicators);
  const planes = findPlanes(indicators);
  const thinnest = Math.min(
    ...planes.map((own, axis) => spacing[axis] * Math.min(...gapsBetween(own))),
  );
  let halvings = 0;
  while (size / 2 ** halvings > WIDTH_PER_LAYER * thinnest) halvings++;
  const widths = spacing.map((length) => size / 2 ** halvings / length);
  const leastCells = widths.reduce(
    (count, width, axis) => (count * indicators.shape[axis]) / width,
    1,
  );
  if (leastCells > MOST_CELLS) {
    throw new TetkitError(
      'limit-exceeded',
      `the thinnest layer of the image is ${Number(thinnest.toPrecision(3))} thick, which needs over ${MOST_CELLS.toLocaleString('en-US')} cells to keep sharp; crop or resample the image`,
    );
  }
  return { knots: planes.map((own, axis) => divide(own, widths[axis])), halvings };
}

/** The material of each cell between some knots. */
export function cellsBetween(
  { shape, voxels }: Indicators,
  knots: number[][],
  skipped: number,
): Cells {
  const [is, js, ks] = knots.map((own) => own.slice(0, -1).map(Math.floor));
  const materials = new Int32Array(is.length * js.length * ks.length);
  let cell = 0;
  for (const k of ks) {
    for (const j of js) {
      for (const i of is) {
        const material = voxels[i + shape[0] * (j + shape[1] * k)];
        materials[cell++] = material === skipped ? EMPTY : material;
      }
    }
  }
  return { shape: [is.length, js.length, ks.length], materials };
}

export function materialAt({ shape, materials }: Cells, i: number, j: number, k: number): number {
  const isWithin = i < shape[0] && j < shape[1] && k < shape[2];
  return isWithin ? materials[i + shape[0] * (j + shape[1] * k)] : EMPTY;
}

/** Joins cells into cubes of eight, and lists i, j, k of all the cells of those that are mixed. */
export function joinCells(cells: Cells): { cubes: Cells; ofMixed: Int32Array } {
  const [nx, ny, nz] = cells.shape.map((count) => Math.ceil(count / 2));
  const materials = new Int32Array(nx * ny * nz);
  const ofMixed = new Growable(Int32Array);
  for (let cube = 0; cube < materials.length; cube++) {
    const i = 2 * (cube % nx);
    const j = 2 * (Math.floor(cube / nx) % ny);
    const k = 2 * Math.floor(cube / (nx * ny));
    materials[cube] = materialAt(cells, i, j, k);
    for (let child = 1; child < 8; child++) {
      const material = materialAt(cells, i + (child & 1), j + ((child >> 1) & 1), k + (child >> 2));
      if (material !== materials[cube]) materials[cube] = MIXED;
    }
    if (materials[cube] !== MIXED) continue;
    for (let child = 0; child < 8; child++) {
      ofMixed.push3(i + (child & 1), j + ((child >> 1) & 1), k + (child >> 2));
    }
  }
  return { cubes: { shape: [nx, ny, nz], materials }, ofMixed: ofMixed.finish() };
}
