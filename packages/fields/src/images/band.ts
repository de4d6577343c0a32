import type { Vec3 } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';

/** The voxels beside an interface, each with an entry for every material round it. The arrays are those of `Indicators`. */
export interface Band {
  starts: Int32Array;
  materials: Uint16Array;
  values: Float32Array;
}

/** Distances are kept up to this many voxels, which is to the far side of a neighbour. */
export const BAND = 1.5;
/** Tightening keeps each voxel's own function this far above 0, and the others as far below, so that it keeps its label. */
const MARGIN = 0.25;
/** More steps give smoother interfaces, and shrink curved ones further. */
const TIGHTENING_STEPS = 3;

/** Marks both voxels of each pair, `step` apart, that differ in `image`. */
function markChanges(image: Uint8Array | Uint16Array, step: number, marks: Uint8Array): void {
  for (let v = step; v < image.length; v++) {
    if (image[v] === image[v - step]) continue;
    marks[v] = 1;
    marks[v - step] = 1;
  }
}

/** Marks all voxels that have another material among the 27 round them, and a few more where rows wrap round. */
function markCandidates(voxels: Uint16Array, [nx, ny]: Vec3): Uint8Array {
  const steps = [1, nx, nx * ny];
  const marks = new Uint8Array(voxels.length);
  for (const step of steps) markChanges(voxels, step, marks);
  // Growing the marks by a voxel along each axis reaches the diagonal neighbours.
  for (const step of steps) markChanges(marks.slice(), step, marks);
  return marks;
}

/** Collects the entries of a band, voxel by voxel. */
class Entries {
  readonly materials = new Growable(Uint16Array);
  readonly values = new Growable(Float32Array);
  private readonly voxels: Uint16Array;
  private readonly shape: Vec3;

  constructor(voxels: Uint16Array, shape: Vec3) {
    this.voxels = voxels;
    this.shape = shape;
  }

  /** Adds the entries of voxel `v`, which is at (i, j, k); none if all round it are alike. An interface is half a voxel short of the voxel beyond it. */
  addVoxel(v: number, i: number, j: number, k: number): void {
    const { materials, values } = this;
    const start = materials.length;
    this.addOthers(v, i, j, k);
    if (materials.length === start) return;
    let nearest = Infinity;
    for (let entry = start; entry < values.length; entry++) {
      const distance = Math.sqrt(values.data[entry]);
      values.data[entry] = 0.5 - distance;
      nearest = Math.min(nearest, distance);
    }
    materials.push(this.voxels[v]);
    values.push(nearest - 0.5);
  }

  /** Adds each other material among the 27 voxels round one, with the least squared distance at which it is met. */
  private addOthers(v: number, i: number, j: number, k: number): void {
    const { voxels, shape, materials, values } = this;
    const nx = shape[0];
    const ny = shape[1];
    const nz = shape[2];
    const start = materials.length;
    const own = voxels[v];
    for (let dk = k > 0 ? -1 : 0; dk <= 1 && k + dk < nz; dk++) {
      for (let dj = j > 0 ? -1 : 0; dj <= 1 && j + dj < ny; dj++) {
        const row = v + nx * (dj + ny * dk);
        for (let di = i > 0 ? -1 : 0; di <= 1 && i + di < nx; di++) {
          const material = voxels[row + di];
          if (material === own) continue;
          const squared = di * di + dj * dj + dk * dk;
          let entry = start;
          while (entry < materials.length && materials.data[entry] !== material) entry++;
          if (entry === materials.length) {
            materials.push(material);
            values.push(squared);
          } else if (squared < values.data[entry]) {
            values.data[entry] = squared;
          }
        }
      }
    }
  }
}

/** Lists for each voxel the materials among the 27 round it, if there are several, each with its signed distance: positive inside. */
export function findBand(voxels: Uint16Array, shape: Vec3): Band {
  const [nx, ny, nz] = shape;
  const isCandidate = markCandidates(voxels, shape);
  const entries = new Entries(voxels, shape);
  const starts = new Int32Array(voxels.length + 1);
  let v = 0;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++, v++) {
        if (isCandidate[v]) entries.addVoxel(v, i, j, k);
        starts[v + 1] = entries.materials.length;
      }
    }
  }
  return { starts, materials: entries.materials.finish(), values: entries.values.finish() };
}

/** The mean of a material's function over six voxels, which need not have entries for it. */
function meanAround(
  { starts, materials, values }: Band,
  voxels: Uint16Array,
  around: Int32Array,
  material: number,
): number {
  let sum = 0;
  for (let n = 0; n < 6; n++) {
    const v = around[n];
    const end = starts[v + 1];
    let entry = starts[v];
    while (entry < end && materials[entry] !== material) entry++;
    if (entry < end) sum += values[entry];
    else sum += voxels[v] === material ? BAND : -BAND;
  }
  return sum / 6;
}

/**
 * Tightening at a radius of half a voxel (Whitaker et al. 2008, section 2): interfaces flow by their mean
 * curvature, which is how a distance diffuses, but may not pass the centre of any voxel.
 */
export function tighten(
  { starts, materials, values }: Band,
  voxels: Uint16Array,
  shape: Vec3,
): void {
  const strides = [1, shape[0], shape[0] * shape[1]];
  const before: Band = { starts, materials, values: new Float32Array(values.length) };
  const around = new Int32Array(6);
  for (let step = 0; step < TIGHTENING_STEPS; step++) {
    before.values.set(values);
    for (let v = 0; v < voxels.length; v++) {
      if (starts[v] === starts[v + 1]) continue;
      // At the border, a voxel stands in for its missing neighbour.
      for (let axis = 0; axis < 3; axis++) {
        const index = ((v / strides[axis]) | 0) % shape[axis];
        around[2 * axis] = index > 0 ? v - strides[axis] : v;
        around[2 * axis + 1] = index + 1 < shape[axis] ? v + strides[axis] : v;
      }
      for (let entry = starts[v]; entry < starts[v + 1]; entry++) {
        const material = materials[entry];
        const smoothed = (values[entry] + meanAround(before, voxels, around, material)) / 2;
        values[entry] =
          voxels[v] === material ? Math.max(MARGIN, smoothed) : Math.min(-MARGIN, smoothed);
      }
    }
  }
}
