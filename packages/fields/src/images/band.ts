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
/** Materials are stored in 16 bits. */
const MATERIAL_RANGE = 2 ** 16;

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
  /** For each material, the least squared distance at which it has been met from one voxel; all 0 between voxels. */
  private readonly nearest = new Uint8Array(MATERIAL_RANGE);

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
    const { voxels, shape, materials, values, nearest } = this;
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
          if (nearest[material] === 0) {
            materials.push(material);
            nearest[material] = squared;
          } else if (squared < nearest[material]) {
            nearest[material] = squared;
          }
        }
      }
    }
    for (let entry = start; entry < materials.length; entry++) {
      values.push(nearest[materials.data[entry]]);
      nearest[materials.data[entry]] = 0;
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

/** One step of tightening after another, each from the values that the last one left. */
class Tightener {
  private readonly band: Band;
  private readonly voxels: Uint16Array;
  private readonly before: Float32Array;
  /** For each material at a voxel, the sum over its neighbours of how far that material is above `-BAND`. */
  private readonly sums = new Float64Array(MATERIAL_RANGE);

  constructor(band: Band, voxels: Uint16Array) {
    this.band = band;
    this.voxels = voxels;
    this.before = new Float32Array(band.values.length);
  }

  step([nx, ny, nz]: Vec3): void {
    this.before.set(this.band.values);
    const layer = nx * ny;
    // At the border, a voxel stands in for its missing neighbour.
    for (let k = 0; k < nz; k++) {
      const below = k > 0 ? -layer : 0;
      const above = k + 1 < nz ? layer : 0;
      for (let j = 0; j < ny; j++) {
        this.smoothRow(k * layer + j * nx, nx, j > 0 ? -nx : 0, j + 1 < ny ? nx : 0, below, above);
      }
    }
  }

  /** The last four arguments are the offsets to the rows beside this one. */
  private smoothRow(
    first: number,
    length: number,
    front: number,
    back: number,
    below: number,
    above: number,
  ): void {
    const { starts, materials, values } = this.band;
    const { voxels, sums } = this;
    const last = first + length - 1;
    for (let v = first; v <= last; v++) {
      const start = starts[v];
      const end = starts[v + 1];
      if (start === end) continue;
      for (let entry = start; entry < end; entry++) sums[materials[entry]] = 0;
      this.addToSums(Math.max(first, v - 1));
      this.addToSums(Math.min(last, v + 1));
      this.addToSums(v + front);
      this.addToSums(v + back);
      this.addToSums(v + below);
      this.addToSums(v + above);
      for (let entry = start; entry < end; entry++) {
        const material = materials[entry];
        const smoothed = (values[entry] + (sums[material] - 6 * BAND) / 6) / 2;
        values[entry] =
          voxels[v] === material ? Math.max(MARGIN, smoothed) : Math.min(-MARGIN, smoothed);
      }
    }
  }

  private addToSums(v: number): void {
    const { starts, materials } = this.band;
    const { sums, before } = this;
    const end = starts[v + 1];
    if (starts[v] === end) sums[this.voxels[v]] += 2 * BAND;
    for (let entry = starts[v]; entry < end; entry++) {
      sums[materials[entry]] += before[entry] + BAND;
    }
  }
}

/**
 * Tightening at a radius of half a voxel (Whitaker et al. 2008, section 2): interfaces flow by their mean
 * curvature, which is how a distance diffuses, but may not pass the centre of any voxel.
 */
export function tighten(band: Band, voxels: Uint16Array, shape: Vec3): void {
  const tightener = new Tightener(band, voxels);
  for (let step = 0; step < TIGHTENING_STEPS; step++) tightener.step(shape);
}
