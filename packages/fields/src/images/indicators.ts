import { TetkitError, type LabelNames, type VoxelImage } from '@tetkit/core';
import { Growable } from '@tetkit/core/internal';
import { requireImage } from './require-image.js';

/**
 * A smooth function for each material of an image, of which the greatest says what is at a point. Only voxels
 * beside another material hold values, and only for the materials round them, so many labels cost no more than few.
 * Treat it as opaque: make one with {@link fromLabels} or {@link fromProbabilities}.
 */
export interface Indicators extends Pick<VoxelImage, 'shape' | 'affine' | 'labelNames'> {
  /** The label of each material, in rising order. */
  labels: Int32Array;
  /** The material of each voxel. */
  voxels: Uint16Array;
  /** The entries of voxel `v` are those from `starts[v]` up to `starts[v + 1]`. */
  starts: Int32Array;
  /** The material of each entry. */
  materials: Uint16Array;
  /** The value of each entry. */
  values: Float32Array;
  /** The value of a material at a voxel that has entries, but none for it. */
  far: number;
  /** Whether it was made from labels, whose voxel counts are then the volumes to keep. */
  counted: boolean;
}

const MAX_LABELS = 65_535;
/** Distances are kept up to this many voxels. */
const BAND = 1.5;
/** Tightening keeps each voxel's own function this far above 0, and the others as far below. */
const MARGIN = 0.25;
const TIGHTENING_STEPS = 3;

/** Lists for each voxel the materials among the 27 round it, if there are several, each with the least distance at which it is met. */
function findBand(
  voxels: Uint16Array,
  [nx, ny, nz]: VoxelImage['shape'],
): Pick<Indicators, 'starts' | 'materials' | 'values'> {
  const starts = new Int32Array(voxels.length + 1);
  const materials = new Growable(Uint16Array);
  const values = new Growable(Float32Array);
  const near = new Uint8Array(voxels.length);
  for (let v = 0; v < voxels.length; v++) {
    for (let axis = 0, step = 1; axis < 3; step *= axis++ === 0 ? nx : ny) {
      if (v >= step && voxels[v] !== voxels[v - step]) near[v] = near[v - step] = 1;
    }
  }
  // This marks a few voxels too many, where rows wrap round, which the search below sees through.
  for (const step of [1, nx, nx * ny]) {
    for (let v = step, before = near.slice(); v < voxels.length; v++) {
      if (before[v] !== before[v - step]) near[v] = near[v - step] = 1;
    }
  }
  for (let k = 0, v = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; starts[++v] = materials.length, i++) {
        if (near[v] === 0) continue;
        const start = materials.length;
        const own = voxels[v];
        let nearest = 4;
        for (let c = k > 0 ? -1 : 0; c <= 1 && k + c < nz; c++) {
          for (let b = j > 0 ? -1 : 0; b <= 1 && j + b < ny; b++) {
            for (let a = i > 0 ? -1 : 0, row = v + nx * (b + ny * c); a <= 1 && i + a < nx; a++) {
              const material = voxels[row + a];
              const squared = a * a + b * b + c * c;
              if (material === own) continue;
              let entry = start;
              while (entry < materials.length && materials.data[entry] !== material) entry++;
              if (entry === materials.length) {
                materials.push(material);
                values.push(squared);
              } else if (squared < values.data[entry]) values.data[entry] = squared;
              if (squared < nearest) nearest = squared;
            }
          }
        }
        if (materials.length === start) continue;
        for (let entry = start; entry < values.length; entry++) {
          values.data[entry] = 0.5 - Math.sqrt(values.data[entry]);
        }
        materials.push(own);
        values.push(Math.sqrt(nearest) - 0.5);
      }
    }
  }
  return { starts, materials: materials.finish(), values: values.finish() };
}

/**
 * Tightening at a radius of half a voxel (Whitaker et al. 2008, section 2): interfaces flow by their mean
 * curvature, which is how a distance diffuses, but may not pass the centre of any voxel.
 */
function tighten({ shape: [nx, ny, nz], voxels, starts, materials, values }: Indicators): void {
  const steps = [1, nx, nx * ny];
  const sizes = [nx, ny, nz];
  const before = new Float32Array(values.length);
  const around = new Int32Array(6);
  for (let step = 0; step < TIGHTENING_STEPS; step++) {
    before.set(values);
    for (let v = 0; v < voxels.length; v++) {
      if (starts[v] === starts[v + 1]) continue;
      for (let axis = 0; axis < 3; axis++) {
        const index = ((v / steps[axis]) | 0) % sizes[axis];
        around[2 * axis] = index > 0 ? v - steps[axis] : v;
        around[2 * axis + 1] = index + 1 < sizes[axis] ? v + steps[axis] : v;
      }
      for (let entry = starts[v]; entry < starts[v + 1]; entry++) {
        const material = materials[entry];
        let sum = 0;
        for (let n = 0; n < 6; n++) {
          let other = starts[around[n]];
          const end = starts[around[n] + 1];
          while (other < end && materials[other] !== material) other++;
          sum += other < end ? before[other] : voxels[around[n]] === material ? BAND : -BAND;
        }
        const smoothed = (before[entry] + sum / 6) / 2;
        values[entry] =
          voxels[v] === material ? Math.max(MARGIN, smoothed) : Math.min(-MARGIN, smoothed);
      }
    }
  }
}

/** The indicator functions of a label map: signed distances to each label, smoothed. Throws `bad-field` unless the labels are whole numbers. */
export function fromLabels(image: VoxelImage): Indicators {
  const { values, shape, affine, labelNames } = requireImage(image);
  const found = new Set<number>();
  for (let v = 0; v < values.length; v++) {
    if (v > 0 && values[v] === values[v - 1]) continue;
    if ((values[v] | 0) !== values[v]) {
      throw new TetkitError(
        'bad-field',
        `voxel ${v} is ${values[v]}, but labels must be whole numbers; for a grey image give an iso value, and for probabilities one image for each material`,
      );
    }
    if (found.add(values[v] | 0).size > MAX_LABELS) {
      throw new TetkitError(
        'limit-exceeded',
        `the image has over ${MAX_LABELS} labels; for a grey image give an iso value`,
      );
    }
  }
  const labels = Int32Array.from(found).sort();
  const numbers = new Map(Array.from(labels, (label, material) => [label, material]));
  const voxels = new Uint16Array(values.length);
  for (let v = 0; v < values.length; v++) {
    voxels[v] =
      v > 0 && values[v] === values[v - 1] ? voxels[v - 1] : (numbers.get(values[v] | 0) as number);
  }
  const indicators = {
    shape,
    affine,
    labelNames,
    labels,
    voxels,
    ...findBand(voxels, shape),
    far: -BAND,
    counted: true,
  };
  tighten(indicators);
  return indicators;
}

/**
 * The indicator functions of one image for each material, which get the labels 1, 2, …. If all values
 * are from 0 to 1, what they leave of 1 is label 0. Otherwise they may be any functions, and fill the whole box.
 */
export function fromProbabilities(images: VoxelImage[], labelNames?: LabelNames): Indicators {
  if (images.length === 0) {
    throw new TetkitError(
      'bad-field',
      'there must be an image for each material, and there is none',
    );
  }
  const [{ shape, affine }] = images;
  const maps = images.map(({ values }) => values);
  const unit = Math.max(...affine.map(Math.abs));
  let [least, most] = [0, 1];
  images.forEach((image, n) => {
    if (
      requireImage(image).shape.join() !== shape.join() ||
      image.affine.some((x, at) => Math.abs(x - affine[at]) > 1e-5 * unit)
    ) {
      throw new TetkitError(
        'bad-field',
        `image ${n + 1} is not on the same grid as the first; resample it`,
      );
    }
    for (let v = 0, { values } = image; v < values.length; v++) {
      if (values[v] >= least && values[v] <= most) continue;
      if (!Number.isFinite(values[v])) {
        throw new TetkitError('bad-field', `voxel ${v} of image ${n + 1} is not finite`);
      }
      [least, most] = [Math.min(least, values[v]), Math.max(most, values[v])];
    }
  });
  const hasRest = least > -1e-3 && most < 1.001;
  const voxels = new Uint16Array(maps[0].length);
  const rest = new Float32Array(voxels.length);
  for (let v = 0; v < voxels.length; v++) {
    let best = 0;
    let sum = 0;
    for (let n = 0; n < maps.length; sum += maps[n++][v]) if (maps[n][v] > maps[best][v]) best = n;
    rest[v] = 1 - sum;
    voxels[v] = hasRest && rest[v] > maps[best][v] ? 0 : best + 1;
  }
  const band = findBand(voxels, shape);
  const { starts, materials, values } = band;
  for (let v = 0; v < voxels.length; v++) {
    for (let entry = starts[v]; entry < starts[v + 1]; entry++) {
      values[entry] = materials[entry] === 0 ? rest[v] : maps[materials[entry] - 1][v];
    }
  }
  return {
    shape,
    affine,
    labelNames,
    labels: new Int32Array(maps.length + 1).map((_, label) => label),
    voxels,
    ...band,
    far: least,
    counted: false,
  };
}
